import { interfacesIn } from "../finders/types";
import { targetAt, type TargetSet } from "../target";

const fewestMembers = 6;

export default {
  find: (sources) =>
    interfacesIn(sources)
      .filter(({ members }) => members.length >= fewestMembers)
      .map(({ name }) => targetAt(name, name.text)),
} satisfies TargetSet;
