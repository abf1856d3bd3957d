import { refactorings } from "../../refactorings";
import type { Command } from "../command";
import { eject } from "./eject";
import { list } from "./list";
import { refactoringCommand } from "./refactor";
import { scan } from "./scan";

export const refactoringCommands: readonly Command[] = refactorings.map(refactoringCommand);

export const otherCommands: readonly Command[] = [scan, list, eject];
