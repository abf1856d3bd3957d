// Every caller has to change with the parameter list, so one that cannot be seen or rewritten is a refusal.
import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { calledName, isBuiltIn } from "../../engine/semantics/built-ins";
import { callAt, functionAt, mentionsOfFunction } from "../../engine/semantics/callees";
import { usesOf } from "../../engine/semantics/class-uses";
import { indirectConstructionsOf } from "../../engine/semantics/constructor-access";
import { baseClassOf, type ClassNode, lineageOf, subclassesOf } from "../../engine/semantics/hierarchy";
import { isImportOrAlias, qualified } from "../../engine/semantics/references";
import { ownConstructorsOf } from "../../engine/semantics/signatures";
import { declaredName, symbolAt } from "../../engine/semantics/symbols";
import { describeUnseenUse, templateUseOf, unseenUsesOf } from "../../engine/semantics/unseen-uses";
import { isOnlyTested, readsOf } from "../../engine/semantics/value-flow";
import { Refusal } from "../../engine/errors";
import { isErased, type NameNode, occurrences } from "../../engine/syntax/identifiers";
import {
  descendants,
  isThis,
  nameText,
  refuse,
  someDescendant,
  thisOwnerOf,
  unwrap,
  wrapped,
} from "../../engine/syntax/nodes";
import { type Site, siteOf } from "../../engine/transforms/named-arguments/parameters";
import { type Family, isMember } from "./family";
import { holderOf, nameOf } from "./target";

/** A function that is handed to code which only calls it, with so many arguments. */
export interface Callback {
  readonly node: ts.Node;
  readonly arity: number;
}

export interface Callers {
  readonly sites: readonly Site[];
  readonly callbacks: readonly Callback[];
}

export function callersOf(project: Project, { model, signatures }: Family): Callers {
  if (ts.isConstructorDeclaration(model))
    return { sites: constructionsOf(project, model.parent), callbacks: [] };
  const name = nameOf(model);
  for (const signature of signatures) requireSeen(project, holderOf(signature));
  if (isMember(holderOf(model))) requireTypedCalls(project, name);
  const sites: Site[] = [];
  const callbacks: Callback[] = [];
  for (const mention of new Set(
    signatures.flatMap((signature) => mentionsOfFunction(project, holderOf(signature))),
  )) {
    const use = wrapped(mention);
    const { parent } = use;
    const member = ts.isPropertyAccessExpression(parent) ? parent.name.text : undefined;
    const call = member === "call" ? callAt(parent) : undefined;
    if (ts.isCallOrNewExpression(parent) && parent.expression === use) sites.push(siteOf(parent));
    else if (call && !call.arguments.slice(0, 1).some(ts.isSpreadElement))
      sites.push({ node: call, values: call.arguments.slice(1) });
    else if (member !== "name" && !callsNothing(project, mention, signatures)) {
      const needsObject = isMember(holderOf(model)) || someDescendant(model, isThis);
      const arity = needsObject ? undefined : arityAsCallback(project, use);
      if (arity === undefined)
        refuse(mention, `\`${name}\` is handed on as a value here, and would still be called by position.`);
      callbacks.push({ node: mention, arity });
    }
  }
  return { sites, callbacks };
}

function callsNothing(
  project: Project,
  mention: ts.Node,
  signatures: readonly ts.SignatureDeclaration[],
): boolean {
  const name = (ts.isPropertyAccessExpression(mention) ? mention.name : mention) as NameNode;
  return (
    isErased(name) ||
    isOnlyTested(wrapped(mention)) ||
    signatures.some((signature) => holderOf(signature) === mention.parent) ||
    (!signatures.map(holderOf).some(isMember) && isImportOrAlias(project, name))
  );
}

/** Absent if the receiver may do more than call it, such as compare it to remove a listener. */
function arityAsCallback(project: Project, use: ts.Node): number | undefined {
  const { parent: call } = use;
  if (!ts.isCallOrNewExpression(call)) return undefined;
  const parameter = functionAt(project, call.expression)?.parameters[
    call.arguments?.indexOf(use as ts.Expression) ?? -1
  ];
  const isOnlyCalled = parameter
    ? !parameter.dotDotDotToken && readsOf(project, parameter).every(callAt)
    : isBuiltIn(project, call.expression) && !/Listener$/.test(calledName(call));
  const expected = project.checker.getContextualType(use as ts.Expression)?.getNonNullableType();
  const [signature, another] = expected?.getCallSignatures() ?? [];
  const isOpen = signature?.parameters.some(
    ({ valueDeclaration }) =>
      valueDeclaration && ts.isRestParameter(valueDeclaration as ts.ParameterDeclaration),
  );
  const isStored = /^(push|unshift|add|set|has|get|delete|includes|indexOf|lastIndexOf|is)$/.test(
    calledName(call),
  );
  return isOnlyCalled && !isStored && !another && !isOpen ? signature?.parameters.length : undefined;
}

function constructionsOf(project: Project, node: ClassNode): Site[] {
  const subclasses = subclassesOf(project, node);
  const heirs = new Set([node]);
  const sites: Site[] = [];
  for (const heir of heirs) {
    for (const subclass of subclasses.filter((other) => baseClassOf(project, other) === heir)) {
      if (ownConstructorsOf(subclass).every((constructor) => forwardsArguments(project, constructor)))
        heirs.add(subclass);
      else sites.push(...superCallsIn(subclass).map(siteOf));
    }
  }
  for (const heir of heirs) {
    requireSeen(project, heir);
    const { sites: plain, oddSites } = usesOf(project, heir);
    const odd = oddSites.map(({ site }) => site);
    sites.push(...[...plain, ...odd].map(siteOf));
    const mayMakeOthers = subclassesOf(project, heir).some((subclass) => !heirs.has(subclass));
    const open = [...lineageOf(project, node).slice(1), ...(mayMakeOthers ? [heir] : [])]
      .flatMap((owner) => usesOf(project, owner).oddSites)
      .find(({ site }) => isThis(unwrap(site.expression)) && site.arguments?.length);
    if (open)
      refuse(
        open.site,
        `This may construct \`${declaredName(node)}\`, or a class that keeps its parameters.`,
      );
    const indirect = indirectConstructionsOf(project, heir)[0] ?? useAsConstructorType(project, heir);
    if (indirect)
      refuse(
        indirect,
        `\`${declaredName(heir)}\` gets here as a value, and would still be constructed by position.`,
      );
  }
  return sites;
}

/** Where the class passes for a type that spells out a constructor's parameters. */
function useAsConstructorType(project: Project, node: ClassNode): ts.Node | undefined {
  const isPositional = ({ declaration, parameters }: ts.Signature): boolean =>
    !!declaration && !ts.isConstructorDeclaration(declaration) && parameters.length > 1;
  return usesOf(project, node).asValue.find(
    (use) =>
      ts.isExpression(use) &&
      project.checker
        .getContextualType(use)
        ?.getNonNullableType()
        .getConstructSignatures()
        .some(isPositional),
  );
}

function superCallsIn(subclass: ClassNode): ts.CallExpression[] {
  return ownConstructorsOf(subclass).flatMap((constructor) =>
    descendants(constructor, ts.isCallExpression).filter(
      (call) => call.expression.kind === ts.SyntaxKind.SuperKeyword && thisOwnerOf(call) === constructor,
    ),
  );
}

/** `constructor(...args) { super(...args); }` takes whatever its base takes. */
function forwardsArguments(project: Project, constructor: ts.ConstructorDeclaration): boolean {
  const [rest] = constructor.parameters;
  if (!rest?.dotDotDotToken || !/^(|any\[\]|ConstructorParameters<.*)$/s.test(rest.type?.getText() ?? ""))
    return false;
  const calls = superCallsIn(constructor.parent).filter((call) => call.arguments.length === 1);
  const reads = readsOf(project, rest);
  return (
    reads.length > 0 &&
    reads.every(({ parent }) => ts.isSpreadElement(parent) && calls.some((call) => call === parent.parent))
  );
}

function requireSeen(project: Project, declaration: ts.Node): void {
  const isProperty = !ts.isClassLike(declaration) && isMember(declaration);
  const use = isProperty ? templateUseOf(project, declaration) : unseenUsesOf(project, declaration)[0];
  if (!use) return;
  const reason = `A use of \`${declaredName(declaration)}\` could not change with it. ${describeUnseenUse(use)}`;
  throw new Refusal(reason, { path: use.path, line: use.line, column: 1 });
}

function requireTypedCalls(project: Project, name: string): void {
  const untyped = project
    .filesMentioning(name)
    .flatMap((file) => occurrences(file, name).map(qualified))
    .find(
      (access) =>
        ts.isPropertyAccessExpression(access) &&
        nameText(access) === name &&
        callAt(access)?.arguments.length &&
        !symbolAt(project, access),
    );
  if (untyped) refuse(untyped, `This may call the same \`${name}\`, but no type says so.`);
}
