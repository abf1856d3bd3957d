import { classesIn } from "../finders/types";
import { targetAt, type TargetSet } from "../target";

export default {
  find: (sources) =>
    classesIn(sources).map((node) => targetAt(node.name ?? node, node.name?.text ?? "default")),
} satisfies TargetSet;
