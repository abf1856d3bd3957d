import { typesWithFamilies } from "../finders/implemented-types";
import type { TargetSet } from "../target";

export default { find: typesWithFamilies } satisfies TargetSet;
