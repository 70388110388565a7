/** What the page calls the splits, whose names are those of their files. */
import type { SplitLayout } from '../../sequences/layout';

const TITLES: Readonly<Record<string, string | undefined>> = {
  train: 'Training',
  val: 'Validation',
  test: 'Test',
  test_id: 'Test in distribution',
  test_ood: 'Test out of distribution',
};

export function titleOfSplit({ name, parts }: SplitLayout): string {
  return parts[0].test?.label ?? TITLES[name] ?? name.replace(/^test_/, 'Test ');
}
