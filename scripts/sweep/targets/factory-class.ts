import { concreteClasses } from "../finders/concrete-classes";
import { strayFactoryEdits } from "../stray-edits";
import type { TargetSet } from "../target";

export default { find: concreteClasses, check: strayFactoryEdits } satisfies TargetSet;
