import { implementedTypes, targetOf } from "../finders/implemented-types";
import type { TargetSet } from "../target";

export default { find: (sources) => implementedTypes(sources).map(targetOf) } satisfies TargetSet;
