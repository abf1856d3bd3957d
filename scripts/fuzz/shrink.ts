import ts from "typescript";
import type { Recipe } from "./program";

type StillFails = (recipe: Recipe) => Promise<boolean>;

interface Cut {
  readonly start: number;
  readonly end: number;
  readonly replacement: string;
  /** The name that the cut code declares. */
  readonly declared?: string;
}

/** Draws the program again without each ingredient in turn. Those that remain name the kind of failure. */
export async function withFewestIngredients(
  redraw: (leftOut: string[]) => Recipe,
  stillFails: StillFails,
): Promise<Recipe> {
  const leftOut: string[] = [];
  const tried = new Set<string>();
  let recipe = redraw([]);
  for (;;) {
    const next = recipe.ingredients.find((name) => !tried.has(name));
    if (next === undefined) return recipe;
    tried.add(next);
    const candidate = redraw([...leftOut, next]);
    if (!(await stillFails(candidate))) continue;
    leftOut.push(next);
    recipe = candidate;
  }
}

/** Cuts code for as long as the failure stays. Users go first, which frees what they used. */
export async function withLeastCode(recipe: Recipe, stillFails: StillFails): Promise<Recipe> {
  for (let previous: Recipe | undefined; previous !== recipe;) {
    previous = recipe;
    for (const name of Object.keys(recipe.modules).reverse()) {
      for (let index = 0; ;) {
        const code: string = recipe.modules[name] ?? "";
        const cut = cutsOf(code)[index];
        if (!cut) break;
        const shorter = code.slice(0, cut.start) + cut.replacement + code.slice(cut.end);
        const candidate: Recipe = { ...recipe, modules: { ...recipe.modules, [name]: shorter } };
        if (!isStillUsed(cut, candidate) && (await stillFails(candidate))) recipe = candidate;
        else index++;
      }
    }
  }
  return recipe;
}

/** Saves compiling a program that lacks a declaration. */
function isStillUsed({ declared }: Cut, { modules, steps }: Recipe): boolean {
  const text = [...Object.values(modules), ...steps].join("\n");
  const isUsed = new RegExp(`\\b${declared}\\b`).test(text);
  return declared !== undefined && isUsed && !new RegExp(`(const|let|var) ${declared}\\b`).test(text);
}

function nameOf(node: ts.Node): string | undefined {
  if (ts.isVariableStatement(node))
    return /^\w+$/.exec(node.declarationList.declarations[0]?.name.getText() ?? "")?.[0];
  const isNamed =
    ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node);
  return isNamed ? node.name?.text : undefined;
}

/** Outer nodes before inner ones, and later ones before earlier. */
function cutsOf(code: string): Cut[] {
  const cuts: Cut[] = [];
  const visit = (node: ts.Node): void => {
    for (const replacement of replacementsOf(node))
      cuts.push({ start: node.getStart(), end: node.end, replacement, declared: nameOf(node) });
    const children: ts.Node[] = [];
    node.forEachChild((child) => void children.push(child));
    children.reverse().forEach(visit);
  };
  ts.createSourceFile("module.ts", code, ts.ScriptTarget.Latest, true).statements.toReversed().forEach(visit);
  return cuts;
}

function replacementsOf(node: ts.Node): string[] {
  const { parent } = node;
  const isListed = ts.isSourceFile(parent) || ts.isBlock(parent) || ts.isCaseOrDefaultClause(parent);
  if ((isListed && ts.isStatement(node)) || ts.isClassElement(node) || ts.isCaseOrDefaultClause(node))
    return [""];
  if (ts.isConditionalExpression(node)) return [node.whenTrue.getText(), node.whenFalse.getText()];
  const isArithmetic = ts.isBinaryExpression(node) && ["+", "*"].includes(node.operatorToken.getText());
  return isArithmetic ? [node.left.getText(), node.right.getText()] : [];
}
