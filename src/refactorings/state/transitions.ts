// The states of a class and the ways between them, for the picture. No edit rests on it.
import { pascalCase } from "change-case";
import { ts } from "ts-morph";
import { type Constant, constantAt, constantsOfType } from "../../engine/patterns/branching/constants";
import type { StatusField } from "../../engine/patterns/branching/status-fields";
import { Subject } from "../../engine/patterns/branching/subject";
import { functionsOf, holderOf, pathAt } from "../../engine/patterns/branching/tests";
import type { Box, Link, StateDiagram, Transition } from "../../engine/pictures";
import type { Project } from "../../engine/project/project";
import {
  contains,
  descendants,
  type FunctionNode,
  hasModifier,
  isAssignment,
  isStatic,
  nameText,
  placeOf,
  statementOf,
  unwrap,
} from "../../engine/syntax/nodes";
import { familyOf } from "../../engine/transforms/branching/family";
import { survivorsOf } from "../../engine/transforms/specialise/rewrites";
import { specialise } from "../../engine/transforms/specialise/specialise";

/** The values that an expression may have. Undefined stands for one that the code does not show. */
type Values = readonly (Constant | undefined)[];

interface Write {
  readonly node: ts.Node;
  readonly values: Values;
}

export function machineOf(project: Project, field: StatusField, boxes: readonly Box[]): StateDiagram {
  const states = familyOf(project, field.branchings, "state").cases.flatMap(({ values }) => values);
  const finder = new WriteFinder(project, field);
  const indexOf = (constant: Constant | undefined): number | undefined => {
    const index = states.findIndex(({ value }) => constant && value === constant.value);
    return index < 0 ? undefined : index;
  };
  const transitions = new Map<string, Transition>();
  for (const event of finder.events()) {
    const ways = states.flatMap((state, from) =>
      finder
        .writesIn(event, state)
        .flatMap(({ node, values }) => values.map((value) => ({ from, to: indexOf(value), node }))),
    );
    for (const { from, to, node } of ways.filter((way) => way.from !== way.to)) {
      const starts = new Set(ways.filter((way) => way.to === to).map((way) => way.from));
      const start = starts.size === states.length && states.length > 2 ? undefined : from;
      const known = transitions.get(`${start} ${to}`);
      const events = [...new Set([...(known?.events ?? []), nameText(holderOf(event)) ?? ""])];
      transitions.set(`${start} ${to}`, { from: start, to, events, link: known?.link ?? placeOf(node) });
    }
  }
  return {
    kind: "states",
    states: states
      .map((state) => nameOf(field, state))
      .map((name) => ({ name, link: classLinkOf(name, boxes) ?? placeOf(field.declaration ?? field.host) })),
    initial: indexOf(finder.initialValue()),
    transitions: [...transitions.values()],
  };
}

/** The new class that is named after a state. */
export function classLinkOf(state: string, boxes: readonly Box[]): Link | undefined {
  const word = pascalCase(state, { mergeAmbiguousCharacters: true });
  return boxes
    .filter(({ change, kind, name }) => change === "new" && kind === "class" && name.startsWith(word))
    .sort((a, b) => a.name.length - b.name.length)[0]?.link;
}

function nameOf(field: StatusField, { value, spelling }: Constant): string {
  if (typeof value === "boolean") return `${value ? "" : "not "}${field.name.replace(/^[#_]/, "")}`;
  if (!spelling) return String(value);
  return "escapedName" in spelling ? spelling.name : spelling.getText().replace(/.*\./s, "");
}

/** Finds what a method assigns to the field, also through the class's other methods. */
class WriteFinder {
  private readonly key: string;
  private readonly methods: readonly FunctionNode[];
  private readonly survivors = new Map<FunctionNode, Map<Constant["value"], ReadonlySet<ts.Node>>>();

  constructor(
    private readonly project: Project,
    private readonly field: StatusField,
  ) {
    this.key = `this.${field.name}`;
    this.methods = functionsOf(field.host).filter((method) => !isStatic(holderOf(method)));
  }

  /** The methods that start a transition: all but the hidden ones that others call. */
  events(): FunctionNode[] {
    const calls = this.methods.flatMap((method) => descendants(method, ts.isCallExpression));
    const called = new Set(calls.map((call) => this.calleeOf(call)));
    const isHidden = (holder: ts.Node): boolean =>
      nameText(holder)?.startsWith("#") ||
      hasModifier(holder, ts.SyntaxKind.PrivateKeyword) ||
      hasModifier(holder, ts.SyntaxKind.ProtectedKeyword);
    return this.methods.filter((method) => !called.has(method) || !isHidden(holderOf(method)));
  }

  initialValue(): Constant | undefined {
    const { host, declaration } = this.field;
    const assigned = host.members
      .filter(ts.isConstructorDeclaration)
      .flatMap((constructor) => descendants(constructor, isAssignment))
      .map((assignment) => this.valueAssignedBy(assignment));
    const [first = (declaration as ts.PropertyDeclaration | undefined)?.initializer] =
      assigned.filter(Boolean);
    return first && constantAt(this.project, first);
  }

  writesIn(
    method: FunctionNode,
    state: Constant,
    passed: ReadonlyMap<string, Values> = new Map(),
    callers: readonly FunctionNode[] = [],
  ): Write[] {
    const alive = this.aliveIn(method, state);
    const writes: Write[] = [];
    for (const node of alive) {
      const assigned = isAssignment(node) && this.valueAssignedBy(node);
      if (assigned) writes.push({ node, values: this.valuesOf(assigned, alive, passed) });
      const callee = ts.isCallExpression(node) ? this.calleeOf(node) : undefined;
      if (!callee || callee === method || callers.includes(callee) || callers.length > 2) continue;
      const values = callee.parameters.flatMap((parameter, index): [string, Values][] => {
        const argument = (node as ts.CallExpression).arguments[index];
        return argument ? [[parameter.name.getText(), this.valuesOf(argument, alive, passed)]] : [];
      });
      const earlier = writes.findLast((write) => contains(statementOf(write.node).parent, node));
      const current = (earlier && isAssignment(earlier.node) && earlier.values[0]) || state;
      const inner = this.writesIn(callee, current, new Map(values), [...callers, method]);
      writes.push(...inner.map((write) => ({ ...write, node })));
    }
    return writes;
  }

  /** The code of a method that can run when it starts in a state. */
  private aliveIn(method: FunctionNode, known: Constant): ReadonlySet<ts.Node> {
    const byState = this.survivors.get(method) ?? new Map<Constant["value"], ReadonlySet<ts.Node>>();
    this.survivors.set(method, byState);
    const remembered = byState.get(known.value);
    if (remembered) return remembered;
    const { body } = method;
    const code = !body ? [] : ts.isBlock(body) ? body.statements : [body];
    const tests = this.field.branchings.find(({ owner }) => owner === method)?.tests;
    const key = tests && new Subject(this.project, method, tests);
    const alive = survivorsOf(
      code,
      key ? specialise(this.project, code, { key, known, readsKey: true }).rewrites : new Map(),
    );
    byState.set(known.value, alive);
    return alive;
  }

  private calleeOf({ expression }: ts.CallExpression): FunctionNode | undefined {
    const key = pathAt(expression)?.key;
    return key ? this.methods.find((method) => key === `this.${nameText(holderOf(method))}`) : undefined;
  }

  /** Also from `this.state = { kind: "open" }`, where the field is `state.kind`. */
  private valueAssignedBy({ left, right }: ts.BinaryExpression): ts.Expression | undefined {
    const key = pathAt(left)?.key;
    if (key === this.key) return right;
    if (!this.key.startsWith(`${key}.`)) return undefined;
    const object = unwrap(right);
    const property =
      ts.isObjectLiteralExpression(object) &&
      object.properties.find((candidate) => `${key}.${nameText(candidate)}` === this.key);
    return property && ts.isPropertyAssignment(property) ? property.initializer : right;
  }

  private valuesOf(
    expression: ts.Expression,
    alive: ReadonlySet<ts.Node>,
    passed: ReadonlyMap<string, Values>,
  ): Values {
    const node = unwrap(expression);
    if (ts.isConditionalExpression(node)) {
      const branches = [node.whenTrue, node.whenFalse].filter(
        (branch) => alive.has(node) || alive.has(branch),
      );
      return branches.flatMap((branch) => this.valuesOf(branch, alive, passed));
    }
    const constant = constantAt(this.project, node);
    const given = constant ? [constant] : ts.isIdentifier(node) ? passed.get(node.text) : undefined;
    if (given) return given;
    const { listed, isClosed } = constantsOfType(this.project, this.project.checker.getTypeAtLocation(node));
    return isClosed && listed.length <= 2 ? listed : [undefined];
  }
}
