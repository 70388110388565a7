import { deflateSync, inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../settings/problem';
import { caseCount } from '../testing/effort';
import { factsDesigns } from '../testing/facts-designs';
import { expectOutcomes } from '../testing/outcomes';
import { openDesign } from './design';
import { fragmentOf, LINK_PREFIX, openFragment } from './link';

const DESIGN = openDesign({ generator: 'custom', code: 'function generate() { return [1] } // é 漢 😀' }).design;
const fragmentOfText = (text) => LINK_PREFIX + deflateSync(text).toString('base64url');

it('holds the whole design, as zlib reads it', async () => {
  await fc.assert(
    fc.asyncProperty(factsDesigns, async (settings) => {
      const { design } = openDesign(settings);
      const fragment = await fragmentOf(design);
      expect(JSON.parse(String(inflateSync(Buffer.from(fragment.slice(LINK_PREFIX.length), 'base64url'))))).toEqual(
        design,
      );
      expect((await openFragment(fragment)).design).toEqual(design);
    }),
  );
});

it('survives being wrapped in a mail and ending a sentence', async () => {
  const fragment = await fragmentOf(DESIGN);
  expect((await openFragment(`${fragment.slice(0, 70)}%0D%0A%20${fragment.slice(70)}).`)).design).toEqual(DESIGN);
});

it('never opens a damaged link as another design', async () => {
  const saw = expectOutcomes('opened', 'refused');
  const fragment = await fragmentOf(DESIGN);
  const places = fc.integer({ min: LINK_PREFIX.length, max: fragment.length - 1 });
  await fc.assert(
    fc.asyncProperty(places, fc.nat(fragment.length), fc.string({ maxLength: 3 }), async (place, cut, junk) => {
      const outcome = await openFragment(fragment.slice(0, place) + junk + fragment.slice(place + cut)).catch(
        (error) => error,
      );
      saw(outcome instanceof InputError ? 'refused' : 'opened');
      if (outcome instanceof InputError) expect(outcome.message).toMatch(/damaged/);
      else expect(outcome.design).toEqual(DESIGN);
    }),
    // Random damage seldom leaves a link whole, so the example does none.
    { numRuns: caseCount(500), examples: [[LINK_PREFIX.length, 0, '']] },
  );
});

it.each([
  ['expands hugely', fragmentOfText(' '.repeat(50_000_000)), /Share it as a file/],
  ['is too long', LINK_PREFIX + 'A'.repeat(600_000), /Share it as a file/],
  ['holds no design', fragmentOfText('[1]'), /not a design/],
  ['is from a later release', fragmentOfText('{"version": 2}'), /Update Tokenloom/],
])('refuses a link that %s', (_, fragment, message) => expect(openFragment(fragment)).rejects.toThrow(message));
