/** Shows a Free Transformer's samples that share a latent beside samples that do not. */
import type { ReactNode } from 'react';
import type { AnswerWord } from '../../trial/data/trial-data';
import type { SampleGroup } from '../../trial/training/sampling';

const placed = <Item,>(items: readonly Item[]): { item: Item; place: number }[] =>
  items.map((item, place) => ({ item, place }));

/** A column for each position, so that what a group shares lines up. */
function Group({ group, side }: { group: SampleGroup; side: 'shared' | 'apart' }): ReactNode {
  const prompt = `${group.isCut ? '… ' : ''}${group.prompt.map(({ text }) => text).join(' ')}`;
  const cellsOf = (words: readonly AnswerWord[]): ReactNode =>
    placed(words).map(({ item: { text, tone }, place }) => (
      <td key={place} data-tone={tone}>
        {text}
      </td>
    ));
  return (
    <table className="sample-group">
      <tbody>
        {placed(group[side]).map(({ item, place }) => (
          <tr key={place}>
            <th scope="row">{prompt}</th>
            {cellsOf(item)}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

const SIDES = [
  { side: 'shared', title: 'One latent for a group', hint: 'Coloured tokens recur at their place within a group.' },
  {
    side: 'apart',
    title: 'A latent for each sample',
    hint: 'The same prompts. What recurs here is not due to the latent.',
  },
] as const;

export function SampleGroups({ groups }: { groups: readonly SampleGroup[] }): ReactNode {
  return SIDES.map(({ side, title, hint }) => (
    <figure key={side} className="card chart" aria-label={title}>
      <figcaption>
        <h3>{title}</h3>
        <p className="hint">{hint}</p>
      </figcaption>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: long samples scroll, which the keyboard must reach. */}
      <section className="sample-groups" tabIndex={0} aria-label={`Samples: ${title.toLowerCase()}`}>
        {placed(groups).map(({ item, place }) => (
          <Group key={place} group={item} side={side} />
        ))}
      </section>
    </figure>
  ));
}
