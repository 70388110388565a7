/** Asks a run's models one prompt, and lists what there is to ask. */
import { indexesUpTo } from '../../engine/analysis/charts/bins';
import type { Word } from '../../engine/analysis/facts/facts-samples';
import { editSetsOf } from '../../engine/edits/edit-set';
import { OBJECT_NESTED } from '../../engine/facts/graph/fact';
import { END_OF_TEXT } from '../../engine/facts/language/language';
import { namesOf } from '../../engine/facts/language/names';
import { isOfEdit } from '../data/phase-names';
import { type AnswerChoices, PRETRAIN } from '../data/trial-data';
import { datasetOfRun, type FactPlace, namedWordingsOf, testedProbesOf } from './fact-probes';
import { type FactLine, factLinesOf } from './knowledge-map';
import {
  beamSearch,
  greedyAnswer,
  type LikelyAnswer,
  likeliestAmong,
  type NextTokens,
  nextTokensAfter,
  type Tokens,
  withProbability,
} from './likeliest-answers';
import { type PosedPrompt, type Prompt, pickableRowsOf, pose, wordOfToken } from './prompts';
import { phaseOfEdit, type TrainedRun, trainedEditsOf, withModel } from './trained-run';
import type { PromptProblem } from './typed-words';

const LISTED_ANSWERS = 4;
const MAX_SUGGESTED_SUBJECTS = 500;
/** A prompt is shown from its end, up to this many tokens. */
const MAX_SHOWN_WORDS = 160;

export interface ListedAnswer {
  readonly text: string;
  readonly role: Word['role'];
  /** What the answer stands for, where its text does not say. */
  readonly gloss?: string;
  readonly probability: number;
  /** The data's answer is `old` after an edit that should put a `new` one in its place. */
  readonly tag?: 'right' | 'old' | 'new';
}

export interface ModelReply {
  readonly words: readonly Word[];
  /** Whether the start of the prompt is left out of `words`. The model has read all of it. */
  readonly isCut: boolean;
  /** The likeliest answers of the model after each edit, and first, with no `edit`, those before any. */
  readonly lists: readonly { readonly edit?: number; readonly answers: readonly ListedAnswer[] }[];
}

const isSame = (one: ArrayLike<number>, other?: Tokens): boolean =>
  one.length === other?.length && other.every((token, place) => token === one[place]);

function spelling(run: TrainedRun, posed: PosedPrompt, tokens: Tokens): Pick<ListedAnswer, 'text' | 'role' | 'gloss'> {
  const endsRow = run.design.kind === 'facts' && tokens.length > 1 && tokens.at(-1) === END_OF_TEXT;
  const words = (endsRow ? tokens.slice(0, -1) : tokens).map((token) => wordOfToken(run, token));
  const text = words.reduce((all, word) => all + word.text, '').trim();
  if (posed.choices && isSame(posed.choices.refusal, tokens)) {
    const { refusal } = run.trialData;
    return refusal ? { text: refusal, role: 'grammar' } : { text, role: 'grammar', gloss: 'refusal' };
  }
  const object = posed.choices?.objects.findIndex((choice) => isSame(choice, tokens)) ?? -1;
  if (posed.choices && object < 0) return { text, role: 'grammar', gloss: '(not one of its objects)' };
  const name = posed.choices && posed.nameOf?.(object);
  const role = words.findLast((word) => word.role !== 'grammar')?.role ?? 'grammar';
  return { text, role, gloss: name?.replaceAll(' ', '') === text.replaceAll(' ', '') ? undefined : name };
}

/** The likeliest objects or refusal. If the model would write something else, that comes first, and is not hidden. */
function likeliestChoices(next: NextTokens, { objects, refusal }: AnswerChoices): LikelyAnswer[] {
  const choices = [...objects, refusal];
  const { tokens, choice } = greedyAnswer(next, choices);
  return [...(choice < 0 ? [withProbability(next, tokens)] : []), ...likeliestAmong(next, choices, LISTED_ANSWERS)];
}

/** The likeliest answers. The right one and a new one are always among them, however unlikely they are. */
function rank(next: NextTokens, { choices, isWhole }: PosedPrompt, required: readonly Tokens[]): LikelyAnswer[] {
  const likeliest = choices ? likeliestChoices(next, choices) : beamSearch(next, isWhole, LISTED_ANSWERS);
  const others = likeliest.filter(({ tokens }) => !required.some((answer) => isSame(tokens, answer)));
  const listed = [...required.map((tokens) => withProbability(next, tokens)), ...others].slice(0, LISTED_ANSWERS);
  return listed.sort((one, other) => other.probability - one.probability);
}

function answersAfter(run: TrainedRun, posed: PosedPrompt, edit?: number): ListedAnswer[] {
  const { right } = posed;
  const intended = edit === undefined ? undefined : posed.newAnswerAfter?.(edit);
  const changed = intended && !isSame(intended, right) ? intended : undefined;
  const required = [right, changed].filter((tokens) => tokens !== undefined);
  const tagOf = (tokens: Tokens): ListedAnswer['tag'] => {
    if (isSame(tokens, right)) return changed ? 'old' : 'right';
    return isSame(tokens, changed) ? 'new' : undefined;
  };
  const phase = edit === undefined ? PRETRAIN : (phaseOfEdit(run, edit) as string);
  const ranked = withModel(run, phase, (model) => rank(nextTokensAfter(model, posed.tokens), posed, required));
  return ranked.map(({ tokens, probability }) => ({
    ...spelling(run, posed, tokens),
    probability,
    tag: tagOf(tokens),
  }));
}

/** Asks the model before any edit, and after each edit or only after the one given. */
export async function askModels(run: TrainedRun, prompt: Prompt, only?: number): Promise<ModelReply | PromptProblem> {
  const posed = await pose(run, prompt);
  if ('problem' in posed) return posed;
  const edits = trainedEditsOf(run).filter((edit) => only === undefined || edit === only);
  return {
    words: posed.words.slice(-MAX_SHOWN_WORDS),
    isCut: posed.words.length > MAX_SHOWN_WORDS,
    lists: [undefined, ...edits].map((edit) => ({ edit, answers: answersAfter(run, posed, edit) })),
  };
}

export interface FactsMenu {
  /** The names of the first subjects, to suggest while one is typed. */
  readonly subjects: readonly string[];
  readonly lines: readonly FactLine[];
  readonly wordings: readonly string[];
  /** A fact to begin with: an edited one, if there is any. */
  readonly example: { readonly subject: string; readonly line: number };
}

/** What can be asked of a run. */
export interface PromptMenu {
  readonly edits: readonly number[];
  readonly sets: readonly { readonly name: string; readonly label: string; readonly rows: number }[];
  /** The name of the set that a trial's verdict rests on. */
  readonly mainSet: string;
  readonly facts?: FactsMenu;
}

function factsMenuOf(run: TrainedRun): FactsMenu {
  const dataset = datasetOfRun(run);
  const { design } = dataset;
  const { subject } = namesOf(design, true);
  const lines = factLinesOf(design, indexesUpTo(design.relationships));
  const edited = editSetsOf(dataset).at(0)?.changes.after.at(0);
  const [tested] = testedProbesOf(dataset).values();
  const { kind, head, relationship }: FactPlace = edited && edited.kind !== OBJECT_NESTED ? edited : tested.fact;
  const line = lines.findIndex((other) => other.kind === kind && other.relationship === relationship);
  return {
    subjects: indexesUpTo(Math.min(design.subjects, MAX_SUGGESTED_SUBJECTS)).map(subject),
    lines,
    wordings: namedWordingsOf(dataset).map(({ name }) => name),
    example: { subject: subject(head), line },
  };
}

export function promptMenuOf(run: TrainedRun): PromptMenu {
  const [{ tested }, ...edits] = run.trialData.phases;
  const sets = tested.map((set) => {
    const { name, label } = set.outline;
    const edit = edits.findIndex((phase) => isOfEdit(name, phase.name));
    const prefix = edit >= 0 && edits.length > 1 ? `Edit ${edit + 1}: ` : '';
    return { name, label: prefix + label, rows: pickableRowsOf(set) };
  });
  return {
    edits: trainedEditsOf(run),
    sets,
    mainSet: (tested.find(({ outline }) => outline.decides) ?? tested[0]).outline.name,
    facts: run.design.kind === 'facts' ? factsMenuOf(run) : undefined,
  };
}
