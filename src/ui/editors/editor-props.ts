import type { Setting } from '../../engine/settings/setting';

/** What every editor is given: a setting, and the value that the draft has for it. */
export interface EditorProps {
  readonly setting: Setting;
  readonly value: unknown;
}
