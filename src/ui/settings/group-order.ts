/** The order of the form's groups. What an opened preset is about comes first, so that it is on screen. */
import { withDefaults } from '../../engine/design/design';
import type { Preset } from '../../engine/design/presets';
import { oncePer } from '../../engine/settings/once-per';
import { isDefault } from '../../engine/settings/setting';
import { SETTINGS } from '../state/draft';

/** Every design of their kind uses these groups, so they are open from the start. */
export const BASIC_GROUPS = ['Graph', 'Sentences', 'Generator', 'Size'];

/** Many presets set something in these groups, and none is about them. */
const SUPPORTING_GROUPS = ['Variation', 'Tests and mixes', 'Output', 'Trial'];

/** The groups in which a preset departs from the defaults. */
export const groupsSetBy = oncePer(({ settings }: Preset): string[] => {
  const values = withDefaults(settings);
  const departing = SETTINGS[settings.kind].filter((setting) => !isDefault(setting, values[setting.key]));
  return [...new Set(departing.map(({ group }) => group))];
});

/** The order depends on the preset and not on the draft, so that no group moves while it is edited. */
export function orderedGroups(groups: readonly string[], preset: Preset | undefined): string[] {
  const own = (preset ? groupsSetBy(preset) : []).filter(
    (group) => groups.includes(group) && !BASIC_GROUPS.includes(group) && !SUPPORTING_GROUPS.includes(group),
  );
  // A sweep is the question that its preset asks.
  return [...new Set([...own.filter((group) => group === 'Sweep'), ...own, ...groups])];
}
