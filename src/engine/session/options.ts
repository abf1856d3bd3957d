import type { Choice, Field, OptionKind, OptionValue, OptionValues, Prompt } from "../api";
import { Refusal, UsageError } from "../errors";
import { absolute } from "../project/paths";
import type { Project } from "../project/project";
import { listed } from "../syntax/names";

export interface OptionContext<Target, Options> {
  readonly target: Target;
  readonly project: Project;
  /** For an option, it holds only those that are declared before it. */
  readonly options: Options;
}

/** A `file` is an absolute path here. An option without a value is `""`, `false` or `[]`. */
export interface OptionSpec<Target, Options, Value> {
  readonly kind: OptionKind;
  readonly title: string;
  readonly description: string;
  /** What the editor says in place of a description that speaks of the command line. */
  readonly hint?: string;
  /** How the default reads in help. */
  readonly default?: string;
  /** The only valid values. The first is the default, unless another is suggested. */
  readonly choices?: readonly Choice[];
  /** What a prompt offers. Other values are left to `check`. */
  candidates?(context: OptionContext<Target, Options>): readonly Choice[];
  suggest?(context: OptionContext<Target, Options>): Value;
  /** Throws a UsageError for a malformed value, and a Refusal for one that does not fit the code. */
  check?(value: Value, context: OptionContext<Target, Options>): void;
  /** Whether its default is so good that it gets a field in the form, but no prompt. */
  readonly isMinor?: boolean;
  /** Whether it has a say here, so that the editor shows it; it does by default. */
  asked?(context: OptionContext<Target, Options>): boolean;
}

type Values = Record<string, unknown>;
type AnySpec = OptionSpec<unknown, Values, unknown>;

/** The options that only name new code, so that another value gets past a refusal of the default. */
const namingOptions = new Set(["name", "hooks", "file"]);

/** Works out a refactoring's options one after the other, from what was given and what the code suggests. */
export class OptionReader {
  readonly context: OptionContext<unknown, Values>;

  constructor(
    private readonly specs: Readonly<Record<string, AnySpec>>,
    private readonly given: OptionValues,
    target: unknown,
    project: Project,
  ) {
    this.context = { target, project, options: Object.create(null) as Values };
    const unknown = Object.keys(given).find((name) => !Object.hasOwn(specs, name));
    if (unknown !== undefined) {
      throw new UsageError(`There is no option \`${unknown}\`. There are ${listed(Object.keys(specs))}.`);
    }
  }

  /** All options, or those up to and including `last`. */
  read(last?: string): Values {
    for (const [name, spec] of Object.entries(this.specs)) {
      this.settle(name, spec);
      if (name === last) break;
    }
    return this.context.options;
  }

  nextPrompt(asked: readonly string[]): Prompt | undefined {
    for (const [option, spec] of Object.entries(this.specs)) {
      const isOpen = !Object.hasOwn(this.given, option) && !asked.includes(option) && !spec.isMinor;
      if (isOpen && (spec.asked?.(this.context) ?? true)) return this.promptFor(option, spec);
      this.settle(option, spec);
    }
    return undefined;
  }

  /** The options that have a say, up to the first that is refused. */
  fields(): Field[] {
    const fields: Field[] = [];
    for (const [option, spec] of Object.entries(this.specs)) {
      const given = Object.hasOwn(this.given, option) ? this.given[option] : undefined;
      let field: Field | undefined;
      try {
        if (given !== undefined || (spec.asked?.(this.context) ?? true))
          field = { ...this.questionFor(option, spec), value: given ?? emptyValueOf(spec) };
        if (field && given === undefined) field = { ...field, value: this.shownSuggestion(spec) };
        this.settle(option, spec);
      } catch (error) {
        if (!(error instanceof Refusal || error instanceof UsageError)) throw error;
        return field ? [...fields, { ...field, problem: error.message }] : fields;
      }
      if (field) fields.push(field);
    }
    return fields;
  }

  private promptFor(option: string, spec: AnySpec): Prompt {
    return { ...this.questionFor(option, spec), suggested: this.shownSuggestion(spec) };
  }

  private questionFor(option: string, spec: AnySpec): Prompt {
    const { kind, title, hint, description } = spec;
    const choices = spec.candidates?.(this.context) ?? spec.choices;
    return { option, kind, title, description: hint ?? description, choices };
  }

  private shownSuggestion(spec: AnySpec): OptionValue {
    const value = this.suggested(spec);
    return spec.kind === "file" && value ? this.context.project.shown(String(value)) : value;
  }

  private settle(name: string, spec: AnySpec): void {
    const given = Object.hasOwn(this.given, name) ? this.given[name] : undefined;
    const value = given === undefined ? this.suggested(spec) : this.normalized(name, spec, given);
    try {
      spec.check?.(value, this.context);
    } catch (error) {
      if (given === undefined && namingOptions.has(name) && error instanceof Refusal) error.option = name;
      throw error;
    } finally {
      this.context.options[name] = value;
    }
  }

  private suggested(spec: AnySpec): OptionValue {
    return spec.suggest ? (spec.suggest(this.context) as OptionValue) : emptyValueOf(spec);
  }

  private normalized(name: string, spec: AnySpec, given: OptionValue): OptionValue {
    if (spec.kind === "flag") {
      if (typeof given !== "boolean") throw new UsageError(`\`${name}\` must be true or false.`);
      return given;
    }
    if (isPlural(spec.kind)) {
      const items: unknown =
        typeof given !== "string" ? given : spec.kind === "list" ? given.split(",") : [given];
      if (!Array.isArray(items) || items.some((item) => typeof item !== "string")) {
        throw new UsageError(`\`${name}\` must be a list of strings.`);
      }
      return [...new Set(items.map((item: string) => item.trim()).filter(Boolean))];
    }
    if (typeof given !== "string") throw new UsageError(`\`${name}\` must be a string.`);
    const valid = spec.choices?.map(({ value }) => value);
    if (valid && !valid.includes(given)) {
      throw new UsageError(`\`${given}\` is not a value of \`${name}\`, which takes ${valid.join(", ")}.`);
    }
    const { cwd, workspace } = this.context.project;
    return spec.kind === "file" && given ? workspace.names.of(absolute(cwd, given)) : given;
  }
}

function emptyValueOf({ kind, choices }: AnySpec): OptionValue {
  if (kind === "flag") return false;
  return isPlural(kind) ? [] : (choices?.[0]?.value ?? "");
}

function isPlural(kind: OptionKind): boolean {
  return kind === "list" || kind === "repeated" || kind === "groups";
}

export interface Group {
  readonly name: string;
  readonly items: readonly string[];
}

/** Reads the values of a `groups` option. */
export function parseGroups(values: readonly string[]): Group[] {
  return values.map((value) => {
    const [, name, items] = /^([^=]+)=(.*)$/s.exec(value) ?? [];
    if (name === undefined || items === undefined)
      throw new UsageError(`\`${value}\` is not of the form Name=a,b.`);
    return {
      name: name.trim(),
      items: items
        .split(",")
        .map((item) => item.trim())
        .filter(Boolean),
    };
  });
}
