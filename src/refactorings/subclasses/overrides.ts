// One operation as a member of the class, and as its overrides.
import { ts } from "ts-morph";
import type { Draft } from "../../engine/codegen/edits/draft";
import { addMembers } from "../../engine/codegen/edits/members";
import { returnTypeOf } from "../../engine/codegen/printing/print-type";
import { forwardedParameters } from "../../engine/codegen/signatures/forwarding";
import { printParameters } from "../../engine/codegen/signatures/parameters";
import { accessibilityOf } from "../../engine/semantics/access";
import { referencesTo } from "../../engine/semantics/references";
import { symbolOf } from "../../engine/semantics/symbols";
import { codeOf } from "../../engine/syntax/code";
import { commentsBefore } from "../../engine/syntax/comments";
import { hasDecorators, hasModifier, isInJavaScript, skipParentheses } from "../../engine/syntax/nodes";
import { type CaseBody, isFluent, type Operation } from "../../engine/transforms/branching/case-body";
import { withoutLiterals } from "../../engine/transforms/branching/member-types";
import type { Method } from "../../engine/transforms/branching/methods";
import type { Project } from "../../engine/project/project";

export interface MemberData {
  readonly head: string;
  /** Absent for an abstract member. */
  readonly body?: string;
}

type Member = ts.MethodDeclaration | ts.GetAccessorDeclaration;

/** The method that does nothing but branch, and so can be overridden itself. Any other calls a new, protected one. */
export function wholeMemberOf(
  project: Project,
  { subject: { owner }, region }: Operation,
): Member | undefined {
  if (!(ts.isMethodDeclaration(owner) || ts.isGetAccessor(owner)) || !ts.isClassLike(owner.parent))
    return undefined;
  const statements = owner.body?.statements ?? [];
  const [only, another] = statements;
  const returned = only && !another && ts.isReturnStatement(only) ? only.expression : undefined;
  const isWhole =
    statements.every((statement) => region.code.includes(statement)) ||
    (!!returned && region.run.some((part) => part === returned || part === skipParentheses(returned)));
  const isPlain =
    symbolOf(project, owner).declarations?.length === 1 &&
    !hasDecorators(owner) &&
    !ts.isPrivateIdentifier(owner.name) &&
    owner.parameters.every(({ name }) => ts.isIdentifier(name));
  const isAsWritten = !region.isGuard && !isFluent(region) && !region.extraction.finalAwaits;
  return isWhole && isPlain && isAsWritten ? owner : undefined;
}

export class Overridden {
  private readonly whole: Member | undefined;
  private readonly isTyped: boolean;

  constructor(
    private readonly draft: Draft,
    private readonly host: ts.ClassLikeDeclaration,
    private readonly method: Method,
    /** What the class itself does. Without it the member is abstract. */
    private readonly inherited: CaseBody | undefined,
  ) {
    this.whole = wholeMemberOf(draft.project, method.operation);
    this.isTyped = !isInJavaScript(host);
  }

  /** Absent where the subclass inherits. */
  overrideFor(body: CaseBody | undefined): MemberData | undefined {
    if (!body || body === this.inherited) return undefined;
    const code = this.method.codeFor(body);
    const overrides =
      !!this.inherited || (!!this.whole && hasModifier(this.whole, ts.SyntaxKind.OverrideKeyword));
    const head = this.whole ? this.headOf(this.whole, body, false) : code?.head;
    return { head: `${this.access}${this.isTyped && overrides ? "override " : ""}${head}`, body: code?.body };
  }

  /** Takes the branches out of the class. */
  writeInClass(takenNames: Set<string>): void {
    const { draft, host, method, whole, inherited } = this;
    const { subject, region } = method.operation;
    const code = method.codeFor(inherited);
    const abstract = code ? "" : "abstract ";
    const rendered = (head: string): string =>
      draft.render("subclasses/member", { head: this.access + abstract + head, body: code?.body }, host);
    const member = ts.findAncestor(subject.owner, ({ parent }) => parent === host);
    if (method.tail) {
      const head = (this.isTyped ? "protected " : "") + method.tail.head;
      addMembers(
        draft,
        host,
        draft.render("subclasses/member", { head, body: method.tail.body }, host),
        member,
      );
    }
    if (!whole) {
      method.delegate("this", takenNames);
      return addMembers(draft, host, rendered(code?.baseHead ?? code?.head ?? method.signature()), member);
    }
    const file = host.getSourceFile();
    const edges = [
      region.run[0]?.parent === whole.body ? region.run[0] : whole.body?.statements[0],
      whole.body?.getLastToken(),
    ];
    const comments = edges
      .flatMap((node, index) =>
        node && index > 0
          ? (ts.getLeadingCommentRanges(file.text, node.pos) ?? [])
          : node
            ? commentsBefore(node)
            : [],
      )
      .map(({ pos, end }) => codeOf({ file, start: pos, end }));
    const override = hasModifier(whole, ts.SyntaxKind.OverrideKeyword) ? "override " : "";
    draft.replace(whole, [...comments, rendered(override + this.headOf(whole, inherited, true))].join("\n"));
  }

  private get access(): string {
    const { whole } = this;
    if (!this.isTyped) return "";
    if (!whole || accessibilityOf(whole) !== "public") return "protected ";
    return hasModifier(whole, ts.SyntaxKind.PublicKeyword) ? "public " : "";
  }

  /** A parameter that the body does not use gets an underscore, or goes if it is the last of an override. */
  private headOf(member: Member, body: CaseBody | undefined, keepsAll: boolean): string {
    const { draft } = this;
    const { project } = draft;
    const { name, parameters, typeParameters, asteriskToken } = member;
    const isUsed = (parameter: ts.ParameterDeclaration): boolean =>
      parameter.name.getText() === "this" ||
      referencesTo(project, parameter).some(
        (use) => body?.alive.has(use) || use.end <= (member.body?.pos ?? 0),
      );
    const isNeeded = (parameter: ts.ParameterDeclaration): boolean =>
      keepsAll ||
      isUsed(parameter) ||
      (!!parameter.initializer && !ts.isLiteralExpression(parameter.initializer));
    const written = parameters.slice(0, parameters.findLastIndex(isNeeded) + 1).map((parameter) => {
      const start = parameter.name.getStart();
      const isMarked = isUsed(parameter) || parameter.name.getText().startsWith("_");
      return codeOf(parameter, isMarked ? [] : [{ start, end: start, text: "_" }]);
    });
    const signature = body ? undefined : project.checker.getSignatureFromDeclaration(member);
    const list = signature
      ? printParameters(forwardedParameters(draft, signature, member), "typed")
      : written.join(", ");
    const prefix = [
      body && hasModifier(member, ts.SyntaxKind.AsyncKeyword) ? "async " : "",
      body && asteriskToken ? "*" : "",
      ts.isGetAccessor(member) ? "get " : "",
    ].join("");
    const generics = typeParameters ? `<${typeParameters.map((node) => codeOf(node)).join(", ")}>` : "";
    return `${prefix}${codeOf(name)}${generics}(${list})${this.isTyped ? `: ${withoutLiterals(draft, this.method.operation, returnTypeOf(draft, member, member))}` : ""}`;
  }
}
