import { keys } from "../pool/branches";
import { branchingClass } from "../pool/branching-class";
import type { Shape } from "../shape";

export const shape: Shape = (top) => {
  const { account, users } = branchingClass(top, {
    keys: keys(top, ["basic", "team", "site"]),
    isKeyStored: true,
    isKeyFixed: !top.draw.has("key that changes", 0.1),
    methods: ["cost", "points"],
  });
  return { modules: { account, users: users.code }, calls: users.calls, steps: ["subclasses #Account"] };
};
