import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Form, type SetOption } from "./form/form";
import { reveal, send } from "./host";
import { Pictures } from "./pictures/pictures";
import { FormFields, Prose } from "./prose";
import type { Choices, Problem, ToPanel, View } from "./protocol";
import { Sites } from "./sites";

export function Panel(): JSX.Element | null {
  const [view, setView] = useState<View>();
  const [isBusy, setBusy] = useState(false);
  const [choices, setChoices] = useState<Choices>({ options: {}, skip: [] });
  useLayoutEffect(() => {
    window.addEventListener("message", ({ data }: MessageEvent<ToPanel>) => {
      if (data.type === "start") setChoices(data.choices);
      if (data.type === "view") setView(data.view);
      setBusy(data.type === "busy");
    });
    send({ type: "ready" });
  }, []);
  if (!view) return null;

  const choose = (next: Choices, isTyping = false): void => {
    setChoices(next);
    send({ type: "choose", choices: next, isTyping });
  };
  const setOption: SetOption = (option, value, isTyping) => {
    const others = Object.fromEntries(Object.entries(choices.options).filter(([name]) => name !== option));
    choose({ ...choices, options: value === undefined ? others : { ...others, [option]: value } }, isTyping);
  };
  const fields = view.fields.map((field) =>
    Object.hasOwn(choices.options, field.option)
      ? { ...field, value: choices.options[field.option] ?? field.value }
      : field,
  );
  return (
    <FormFields.Provider value={fields}>
      <Header view={view} isBusy={isBusy} />
      <main aria-busy={isBusy}>
        {view.problem && <ProblemBox problem={view.problem} />}
        {view.notes.length > 0 && (
          <ul class="notes" aria-label="Notes">
            {view.notes.map((note) => (
              <li key={note}>
                <Prose text={note} />
              </li>
            ))}
          </ul>
        )}
        <Pictures pictures={view.pictures} fields={fields} setOption={setOption} />
        <Form
          fields={fields}
          edited={Object.keys(choices.options)}
          pictures={view.pictures}
          setOption={setOption}
        />
        <Sites sites={view.sites} skip={choices.skip} setSkip={(skip) => choose({ ...choices, skip })} />
      </main>
    </FormFields.Provider>
  );
}

function Header({ view, isBusy }: { readonly view: View; readonly isBusy: boolean }): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null);
  // A screen reader starts here, and Tab leads on to Apply.
  useLayoutEffect(() => {
    if (document.hasFocus()) heading.current?.focus();
  }, []);
  return (
    <header class={isBusy ? "busy" : undefined}>
      <div class="title-row">
        <h1 ref={heading} tabIndex={-1} aria-describedby="sentence">
          {view.title}
        </h1>
        <button
          class="primary"
          aria-disabled={!!view.problem && !isBusy}
          onClick={() => send({ type: "apply" })}
        >
          Apply
        </button>
        <button class="secondary" onClick={() => send({ type: "discard" })}>
          Discard
        </button>
      </div>
      <p id="sentence" role="status">
        <Prose text={view.sentence} />
      </p>
    </header>
  );
}

function ProblemBox({ problem }: { readonly problem: Problem }): JSX.Element {
  const { message, place, alternatives } = problem;
  return (
    <div class="problem" role="alert">
      <p>
        <Prose text={message} />{" "}
        {place && (
          <button class="link" onClick={() => reveal(place)}>
            {place.file}:{place.line}
          </button>
        )}
      </p>
      {alternatives.length > 0 && (
        <p class="alternatives">
          What fits here:
          {alternatives.map(({ id, title }) => (
            <button key={id} class="secondary" onClick={() => send({ type: "switch", refactoring: id })}>
              {title}
            </button>
          ))}
        </p>
      )}
    </div>
  );
}
