/** The other ways in which a grammar is written: as lines of text, and as the files of PhysicsLM4's Lano. */
import * as z from 'zod/mini';
import { isRecord } from '../../settings/is-record';
import { InputError } from '../../settings/problem';
import type { Values } from '../../settings/setting';
import { plainRules, weightedRules } from './nltk';
import type { Rules } from './rules';

/** A word in quotes, a bar between rules, or a symbol. A symbol may end in a prime, as `S'` does. */
const PART = /(?:'[^']*'|"[^"]*")(?![^\s|[])|\[[^\]|]*\](?![^\s|])|\||[^\s|]+/g;

/** Matches the line with which NLTK starts a grammar that it prints. */
const NLTK_HEADING = /^\s*Grammar with \d+ productions.*/;
/** Matches a line break within one symbol's rules: after a backslash, as NLTK allows, or before a bar. */
const CONTINUATION = /\s\\[ \t\r]*\n|\n(?=[ \t]*\|(?!.*(?:->|→)))/g;

const symbolsIn = (rule: string): string[] => rule.match(PART) ?? [];

function rulesIn(text: string): string[][] {
  const rules: string[][] = [[]];
  for (const part of symbolsIn(text)) {
    if (part === '|') rules.push([]);
    else rules[rules.length - 1].push(part);
  }
  return rules;
}

/**
 * Reads lines such as `S -> A B | 1 2`. If a line has another form, that line is returned, for the schema to refuse.
 */
function rulesInText(text: string): unknown {
  const rules = new Map<string, string[][]>();
  const lines = text.replace(NLTK_HEADING, '').replace(CONTINUATION, ' ').split('\n');
  for (const line of lines.filter((own) => own.trim() !== '')) {
    const [, name, right] = /^\s*(\S+?)\s*(?:->|→)(.*)$/s.exec(line) ?? [];
    if (name === undefined && /^\s*#/.test(line)) continue;
    if (name === undefined) return line;
    rules.set(name, [...(rules.get(name) ?? []), ...rulesIn(right)]);
  }
  return rules.size > 0 ? plainRules(Object.fromEntries(rules)) : null;
}

export function rulesAsText(rules: Rules): string {
  return Object.entries(rules)
    .map(
      ([name, own]) =>
        `${name} -> ${weightedRules(own)
          .map((rule) => rule.join(' '))
          .join(' | ')}`,
    )
    .join('\n');
}

/** Reads the `rules` setting, as text or by symbol. A rule may be a line of symbols, and a token may be a number. */
export function readRules(value: unknown): unknown {
  if (typeof value === 'string') return rulesInText(value);
  if (!isRecord(value)) return value;
  const readRule = (rule: unknown): unknown => {
    const parts = typeof rule === 'string' ? symbolsIn(rule) : rule;
    return Array.isArray(parts) ? parts.map((part) => (typeof part === 'number' ? String(part) : part)) : parts;
  };
  const read = Object.fromEntries(
    Object.entries(value).map(([name, own]) => [name, Array.isArray(own) ? own.map(readRule) : own]),
  );
  const { data } = z.record(z.string(), z.array(z.array(z.string()))).safeParse(read);
  return data ? plainRules(read as Rules) : read;
}

const lanoSchema = z.object({
  eos_token: z.int(),
  all: z.array(z.array(z.object({ id: z.int(), name: z.string(), children: z.nullish(z.array(z.array(z.int()))) }))),
});

/**
 * Converts a grammar of Lano into settings. Its rules are under `all`, by level, and their children are indexes into
 * the next level.
 */
function fromLano(input: Values): Values {
  const refuse = (cause: string): never => {
    throw new InputError({ cause, fix: "Give one of PhysicsLM4's cfg3 files, or root and rules." });
  };
  const { data, error } = lanoSchema.safeParse(input);
  if (!data)
    return refuse(`This looks like a grammar of Lano, but ${error.issues[0].path.join('.')} is missing or wrong.`);
  const unread = ['content_depth', 'multi_vocab', 'double_data_layer', 'ptb'].find((key) => input[key]);
  if (unread) refuse(`This grammar of Lano has ${unread}, which is not read.`);
  const entries = data.all.flatMap((symbols, level) =>
    symbols.flatMap(({ name, children }) => {
      const nameOf = (place: number): string => {
        const child =
          data.all[level + 1]?.[place] ??
          refuse(`A rule of ${name} has ${place}, which is no symbol of the next level.`);
        return child.children ? child.name : String(child.id);
      };
      return children ? [[name, children.map((rule) => rule.map(nameOf))] as const] : [];
    }),
  );
  if (new Set(entries.map(([name]) => name)).size < entries.length)
    refuse('Two symbols of this grammar have one name.');
  return { root: entries[0]?.[0], rules: Object.fromEntries(entries), end_token: data.eos_token };
}

/** Converts a grammar file into settings. In such a file, `end_token` is the ID of that token and not a switch. */
export function importGrammar(input: Values): Values {
  const settings = 'all' in input ? { generator: input.generator, ...fromLano(input) } : input;
  const { end_token: end = false, rules } = settings;
  return rules && typeof end !== 'boolean' ? { ...settings, end_token: end !== null, end_token_id: end } : settings;
}
