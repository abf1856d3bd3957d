// The parameter lists that have to change together: overloads, overrides, and what they implement.
import { ts } from "ts-morph";
import type { Project } from "../../engine/project/project";
import { overriddenMembersOf, overridesOf } from "../../engine/semantics/callees";
import { capturesOf } from "../../engine/semantics/captures";
import { instanceTypeOf, isTypeDeclaration, supertypesOf } from "../../engine/semantics/hierarchy";
import { mocksOf } from "../../engine/semantics/mocks";
import { flowOfSide } from "../../engine/semantics/observers";
import { referencesToMember } from "../../engine/semantics/references";
import { ownConstructorsOf } from "../../engine/semantics/signatures";
import { declaredName, symbolOf } from "../../engine/semantics/symbols";
import {
  hasDecorators,
  isFunctionNode,
  isStatic,
  nameText,
  pathOf,
  refuse,
  someDescendant,
} from "../../engine/syntax/nodes";
import { holderOf, nameOf, parametersOf, signatureIn } from "./target";

export interface Family {
  /** The list that gives the new type its members: that of the topmost declaration. */
  readonly model: ts.SignatureDeclaration;
  /** One for each function or method, the model included. Of an overloaded one, the implementation. */
  readonly signatures: readonly ts.SignatureDeclaration[];
}

export function familyOf(project: Project, target: ts.SignatureDeclaration): Family {
  const holders = new Set([holderOf(target)]);
  for (const holder of holders) for (const relative of relativesOf(project, holder)) holders.add(relative);
  const signatures = [
    ...new Set(
      [...holders].map((holder) => {
        const signature =
          signatureIn(holder) ??
          refuse(holder, `This \`${declaredName(holder)}\` has no parameter list to change.`);
        return declarationsOf(project, signature).at(-1) ?? signature;
      }),
    ),
  ];
  const isTopmost = (signature: ts.SignatureDeclaration): boolean =>
    !isMember(holderOf(signature)) || overriddenMembersOf(project, holderOf(signature)).length === 0;
  const topmost = signatures.filter(isTopmost);
  const model = topmost.find((signature) => ts.isTypeElement(holderOf(signature))) ?? topmost[0] ?? target;
  if (parametersOf(model).length < 2)
    refuse(model, `\`${nameOf(model)}\` has fewer than two parameters, so there is nothing to tell apart.`);
  for (const signature of signatures) requireChangeable(project, signature, model);
  return { model, signatures };
}

/** The signatures ahead of an implementation. */
export function overloadsOf(project: Project, signature: ts.SignatureDeclaration): ts.SignatureDeclaration[] {
  return declarationsOf(project, signature).filter((other) => other !== signature);
}

export function isMember(holder: ts.Node): boolean {
  return (
    !ts.isFunctionDeclaration(holder) &&
    !ts.isVariableDeclaration(holder) &&
    !ts.isConstructorDeclaration(holder)
  );
}

function declarationsOf(project: Project, signature: ts.SignatureDeclaration): ts.SignatureDeclaration[] {
  if (ts.isConstructorDeclaration(signature)) return ownConstructorsOf(signature.parent);
  return holderOf(signature) === signature
    ? (symbolOf(project, signature).declarations ?? []).filter(ts.isFunctionLike)
    : [signature];
}

function relativesOf(project: Project, holder: ts.Node): ts.Node[] {
  if (!isMember(holder)) return [];
  const inLiterals = referencesToMember(project, holder)
    .map(({ parent }) => parent)
    .filter(ts.isObjectLiteralElement);
  return [
    ...overriddenMembersOf(project, holder),
    ...overridesOf(project, holder),
    ...inLiterals,
    ...unspokenContractsOf(project, holder),
  ];
}

/** The method in the types for which its class's instances pass, although the class does not say so. */
function unspokenContractsOf(project: Project, method: ts.Node): ts.Node[] {
  const { parent } = method;
  if (!ts.isClassLike(parent) || isStatic(method)) return [];
  return flowOfSide(project, parent, "instance").flatMap(({ node, path }) => {
    const expected = path.length === 0 && ts.isExpression(node) && project.checker.getContextualType(node);
    const member =
      expected && expected.getNonNullableType().getProperty(nameText(method) ?? "")?.valueDeclaration;
    return member && ts.isTypeElement(member) && project.isEditable(member) ? member : [];
  });
}

function requireChangeable(
  project: Project,
  signature: ts.SignatureDeclaration,
  model: ts.SignatureDeclaration,
): void {
  const name = `\`${nameOf(signature)}\``;
  const holder = holderOf(signature);
  const decorated = [
    ts.isConstructorDeclaration(signature) ? signature.parent : holder,
    ...signature.parameters,
  ].find(hasDecorators);
  if (decorated)
    refuse(decorated, `${name} is decorated, and a framework may pass its arguments by position.`);
  if (holder !== signature && !ts.isTypeNode(signature) && (holder as ts.VariableDeclaration).type)
    refuse(holder, `The parameters of ${name} are laid down by its declared type.`);
  const contract = libraryContractOf(project, holder);
  if (contract)
    refuse(holder, `The parameters of ${name} are laid down by \`${declaredName(contract)}\`, in a library.`);

  const counted = isFunctionNode(signature)
    ? capturesOf(project, [...signature.parameters, signature.body ?? signature]).functionBound.find(
        ts.isIdentifier,
      )
    : undefined;
  if (counted && !ts.isArrowFunction(signature)) refuse(counted, `${name} reads its arguments by position.`);
  const declarations = declarationsOf(project, signature);
  const predicate = declarations.find(
    ({ type }) => type && ts.isTypePredicateNode(type) && ts.isIdentifier(type.parameterName),
  );
  if (predicate)
    refuse(predicate, `${name} narrows the type of an argument, which it cannot do inside an object.`);
  const selfTyped = parametersOf(model).find(({ type }) => type && someDescendant(type, ts.isThisTypeNode));
  if (selfTyped) refuse(selfTyped, "The type `this` would mean something else in the new type.");

  const named = parametersOf(model);
  const misfit = parametersOf(signature).find(
    (parameter, index) => !named[index] || !named[index].dotDotDotToken !== !parameter.dotDotDotToken,
  );
  if (misfit) refuse(misfit, `${name} at ${project.where(model)} has no such parameter.`);
  const renamed = overloadsOf(project, signature)
    .flatMap((overload) =>
      parametersOf(overload).filter(
        (parameter, index) => nameText(parameter) !== nameText(parametersOf(signature)[index] ?? signature),
      ),
    )
    .at(0);
  if (renamed) {
    const advice = ts.isConstructorDeclaration(signature) ? " Try named-constructors." : "";
    refuse(
      renamed,
      `The overloads of ${name} mean different things by one position.${advice}`,
      advice && "named-constructors",
    );
  }
  requireUnmocked(project, signature);
}

function libraryContractOf(project: Project, holder: ts.Node): ts.Node | undefined {
  const { parent } = holder;
  if (!isMember(holder) || isStatic(holder)) return undefined;
  const contracts = ts.isObjectLiteralExpression(parent)
    ? [project.checker.getContextualType(parent)?.getNonNullableType()]
    : isTypeDeclaration(parent)
      ? supertypesOf(project, parent).map((type) => instanceTypeOf(project, type))
      : [];
  return contracts
    .map((type) => type?.getProperty(nameText(holder) ?? "")?.valueDeclaration)
    .find((member) => member && project.isLibrary(member.getSourceFile()))?.parent;
}

function requireUnmocked(project: Project, signature: ts.SignatureDeclaration): void {
  const name = nameOf(signature);
  const mock = mocksOf(project).find(({ test, module, names }) =>
    module ? module === pathOf(signature) && project.textOf(test).includes(`${name}:`) : names?.has(name),
  );
  if (mock) {
    const place = `${project.shown(mock.test)}:${mock.line}`;
    refuse(signature, `A test replaces \`${name}\` (${place}), and may look at its arguments by position.`);
  }
}
