import type { ts } from "ts-morph";
import { isNameTaken } from "../../engine/codegen/edits/declarations";
import { publicKeywordIn } from "../../engine/codegen/edits/members";
import type { Project } from "../../engine/project/project";
import type { ClassNode } from "../../engine/semantics/hierarchy";
import { memberClash, requireFreeMemberName } from "../../engine/semantics/member-names";
import { membersOf } from "../../engine/semantics/members";
import { declaredName, subjectName } from "../../engine/semantics/symbols";
import { classAtCursor, isOnClass } from "../../engine/semantics/targets";
import { defineRefactoring } from "../../engine/session/refactoring";
import { freeName, lowerFirst, upperFirst } from "../../engine/syntax/names";
import { nameText, refuse } from "../../engine/syntax/nodes";
import { renderTyped } from "../../engine/transforms/members/doc-types";
import { addStateAndMethods } from "../../engine/transforms/members/members";
import { storageFor } from "../../engine/transforms/members/storage";
import {
  existingSupportClass,
  provideSupportClass,
  requireSupportPath,
  type SupportClass,
  supportPathFor,
} from "../../engine/transforms/members/support-class";

interface Options {
  readonly name: string;
  readonly file: string;
}

const bagClass: SupportClass = {
  names: ["PropertyBag", "TypedPropertyBag"],
  members: ["key", "get", "set", "toJSON", "restore"],
  template: "property-bag/bag",
};

export const propertyBag = defineRefactoring<ClassNode, Options>({
  id: "property-bag",
  title: "Add Property Bag",
  kind: "rewrite",
  summary: "Lets other modules attach typed properties without touching the class.",
  offeredAt: isOnClass,
  findTarget: classAtCursor,
  options: {
    name: {
      kind: "text",
      title: "Property name",
      description: "The name under which an instance offers its bag.",
      default: "properties, or a free name where that is taken along the hierarchy",
      suggest: ({ project, target }) =>
        existingBagOf(project, target) ??
        ["properties", "propertyBag", "extraProperties"].find(
          (name) => !memberClash(project, target, name, "instance"),
        ) ??
        "properties",
      check(name, { project, target }) {
        if (name === existingBagOf(project, target))
          refuse(target, `\`${declaredName(target)}\` already has a property bag, \`${name}\`.`);
        requireFreeMemberName(project, target, name, "instance");
      },
    },
    file: {
      kind: "file",
      title: "File of the bag's class",
      description: "Where the `PropertyBag` class goes, which all bags share.",
      default: "the file that has it already, or a new one beside the class",
      asked: ({ project, target }) => !existingSupportClass(project, bagClass, target),
      suggest: ({ project, target }) => supportPathFor(project, bagClass, target),
      check: (file, { project, target }) => requireSupportPath(project, bagClass, file, target),
    },
  },
  plan(target, { name, file }, draft) {
    const { project } = draft;
    const bag = provideSupportClass(draft, bagClass, file, target, {}).name;
    const storage = storageFor(draft, target);
    const className = declaredName(target);
    const table = lowerFirst(subjectName(target)) + upperFirst(name);
    const holder =
      storage === "field"
        ? freeName([`#${name}`, `#${name}Bag`], (preferred) =>
            target.members.some((member) => nameText(member) === preferred),
          )
        : freeName([table, `${table}ByOwner`], (preferred) => isNameTaken(project, preferred, target));
    const data = {
      name:
        storage === "static"
          ? freeName(`${name}Of`, (preferred) => !!memberClash(project, target, preferred, "static"))
          : name,
      className,
      bag,
      holder,
      storage,
      modifier: publicKeywordIn(target),
    };
    const state = renderTyped(
      draft,
      "property-bag/state",
      data,
      storage === "field" ? target : target.getSourceFile(),
    );
    addStateAndMethods(
      draft,
      target,
      storage,
      state,
      renderTyped(draft, "property-bag/accessor", data, target),
    );
  },
});

/** The name of a member, own or inherited, that is a bag. */
function existingBagOf(project: Project, target: ClassNode): string | undefined {
  const bag = existingSupportClass(project, bagClass, target);
  const isBag = (symbol: ts.Symbol): boolean =>
    project.checker.getTypeOfSymbol(symbol).getSymbol()?.valueDeclaration === bag;
  return bag && membersOf(project, target).find(({ isPublic, symbol }) => isPublic && isBag(symbol))?.key;
}
