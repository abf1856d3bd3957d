import { creationsInClasses } from "../finders/creations-in-classes";
import type { TargetSet } from "../target";

export default { find: creationsInClasses } satisfies TargetSet;
