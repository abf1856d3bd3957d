import { concreteClasses } from "../finders/concrete-classes";
import type { TargetSet } from "../target";

export default { find: concreteClasses } satisfies TargetSet;
