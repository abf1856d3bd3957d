import { branchingFlags, keys } from "../pool/branches";
import { branchingClass } from "../pool/branching-class";
import { branchingFunctions, unionFunctions } from "../pool/branching-functions";
import { branchingLoop } from "../pool/branching-loop";
import type { Shape, Sketch } from "../shape";

export const shape: Shape = (top): Sketch => {
  const { draw } = top;
  const kinds = keys(top, ["basic", "team", "site"]);
  if (draw.chance(0.4)) {
    const { code, calls } = branchingLoop(top, kinds, "cost");
    return { modules: { plans: code }, calls, steps: [`strategy #cost --on kind ${branchingFlags(top)}`] };
  }
  if (draw.chance(0.6)) {
    const { code, calls } = draw.mix(
      0.2,
      { "discriminated union": () => unionFunctions(top, ["cost", "points"]) },
      () => branchingFunctions(top, kinds, ["cost", "points"]),
    );
    return { modules: { plans: code }, calls, steps: [`strategy #cost ${branchingFlags(top)}`] };
  }
  const { account, users } = branchingClass(top, {
    keys: kinds,
    isKeyStored: draw.chance(0.3),
    methods: ["cost", "points"],
  });
  return {
    modules: { account, users: users.code },
    calls: users.calls,
    steps: [`strategy #Account ${branchingFlags(top)}`],
  };
};
