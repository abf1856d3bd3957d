import ts from "typescript";
import { interfacesIn } from "../finders/types";
import { targetAt, type TargetSet } from "../target";

function isMethod(member: ts.TypeElement): boolean {
  return (
    ts.isMethodSignature(member) ||
    (ts.isPropertySignature(member) && !!member.type && ts.isFunctionTypeNode(member.type))
  );
}

export default {
  find: (sources) =>
    interfacesIn(sources)
      .filter(({ members }) => members.some(isMethod))
      .map(({ name }) => targetAt(name, name.text)),
} satisfies TargetSet;
