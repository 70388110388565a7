/** A lazily built trie of training examples, in which shortcut rules look up the commonest answer after a context. */

/** The value that stands for no token, as before the start of a row, and for no answer. */
export const NOTHING = -1;

/** How a tree reads the training examples that it holds, which are numbered from 0. */
export interface ContextExamples {
  readonly count: number;
  /** The token that tells examples apart at a depth of the tree. */
  tokenAt(example: number, depth: number): number;
  /** The answer of an example once that many of its tokens are read, or a negative number if it has none there. */
  answerAt(example: number, depth: number): number;
}

/**
 * The training examples that share some tokens, as a node of a trie. A node sorts its examples into children, and
 * counts their answers, only on demand. So only the contexts that occur in the test rows cost any work.
 */
export class ContextTree {
  private children: Map<number, ContextTree> | undefined;
  private commonest: number | undefined;
  private agrees: boolean | undefined;

  static of(examples: ContextExamples): ContextTree {
    const all: number[] = [];
    for (let example = 0; example < examples.count; example++) all.push(example);
    return new ContextTree(examples, all, 0);
  }

  private constructor(
    private readonly examples: ContextExamples,
    private readonly members: number[],
    private readonly depth: number,
  ) {}

  get size(): number {
    return this.members.length;
  }

  /** The commonest answer of the examples, or NOTHING. Of equally common ones, it is the first to reach its count. */
  get answer(): number {
    this.commonest ??= this.countAnswers();
    return this.commonest;
  }

  get isUnanimous(): boolean {
    this.agrees ??= this.members.every((member) => this.answerOf(member) === this.answerOf(this.members[0]));
    return this.agrees;
  }

  /** The examples that have this token next, if there are any. */
  child(token: number): ContextTree | undefined {
    this.children ??= this.split();
    return this.children.get(token);
  }

  private answerOf(member: number): number {
    return Math.max(NOTHING, this.examples.answerAt(member, this.depth));
  }

  private countAnswers(): number {
    if (this.size > 0 && this.isUnanimous) return this.answerOf(this.members[0]);
    const counts = new Map<number, number>();
    let commonest = NOTHING;
    let most = 0;
    for (const member of this.members) {
      const answer = this.answerOf(member);
      const count = (counts.get(answer) ?? 0) + 1;
      counts.set(answer, count);
      if (count <= most || answer === NOTHING) continue;
      commonest = answer;
      most = count;
    }
    return commonest;
  }

  private split(): Map<number, ContextTree> {
    const { examples, depth } = this;
    const children = new Map<number, ContextTree>();
    for (const member of this.members) {
      const token = examples.tokenAt(member, depth);
      const child = children.get(token);
      if (child) child.members.push(member);
      else children.set(token, new ContextTree(examples, [member], depth + 1));
    }
    return children;
  }
}
