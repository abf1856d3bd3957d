import { longConstructors } from "../finders/long-constructors";
import type { TargetSet } from "../target";

export default { find: longConstructors } satisfies TargetSet;
