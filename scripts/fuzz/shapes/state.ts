import { branchingFlags, keys } from "../pool/branches";
import { branchingClass } from "../pool/branching-class";
import type { Shape } from "../shape";

export const shape: Shape = (top) => {
  const methods = ["deposit", "withdraw", "close"].slice(0, top.draw.integer(2, 3));
  const { account, users } = branchingClass(top, {
    keys: keys(top, ["fresh", "active", "frozen"]),
    isKeyStored: true,
    methods,
  });
  return {
    modules: { account, users: users.code },
    calls: users.calls,
    steps: [`state #Account --field kind ${branchingFlags(top)}`],
  };
};
