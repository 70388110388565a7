/** Changes to the stages of the draft, from the chart that shows them. */
import type { Handle } from '../../engine/analysis/charts/chart';
import type { Design } from '../../engine/design/design';
import { withLabels } from '../../engine/design/labels';
import { DEFAULT_STEPS } from '../../engine/sequences/stages';
import { isRecord } from '../../engine/settings/is-record';
import { messageOf } from '../../engine/settings/message-text';
import type { Values } from '../../engine/settings/setting';
import { askAbout } from './answers';
import { check, editSetting, setSetting, useDraft } from './design';
import { notify } from './notices';

const DEFAULT_STAGES = 3;

function draftStages(): Values[] {
  const { stages } = useDraft.getState().draft;
  return Array.isArray(stages) ? stages.filter(isRecord) : [];
}

/** A bound's value in the draft, which the chart may be a step behind. */
export function boundOf(name: string, { side, measure, value, min, max }: Handle): number {
  const own = draftStages().find((stage) => stage.name === name)?.[`${side}_${measure}`];
  return typeof own === 'number' ? Math.max(min, Math.min(max, own)) : value;
}

/**
 * Moves some bounds of a stage from their values, by a number of units along each axis. Two that are moved together
 * keep their distance, and one alone stops at the other. It is one undo step until `endGesture`.
 */
export function moveBounds(name: string, handles: readonly Handle[], shifts: readonly [x: number, y: number]): void {
  const moved = (stage: Values): Values => {
    const bounds = handles.map(({ side, measure, axis, value, step, min, max }) => {
      const together = handles.filter((other) => other.axis === axis);
      const least = Math.max(...together.map((one) => one.min - one.value));
      const most = Math.min(...together.map((one) => one.max - one.value));
      const shift = Math.max(least, Math.min(most, Math.round(shifts[axis] / step) * step));
      const [key, isLeast] = [`${side}_${measure}`, side === 'min'];
      const other = stage[`${isLeast ? 'max' : 'min'}_${measure}`];
      const stop = together.length === 1 && typeof other === 'number' ? other : isLeast ? max : min;
      const wanted = Number((value + shift).toFixed(6));
      return shift === 0 && !(key in stage) ? [] : [[key, isLeast ? Math.min(wanted, stop) : Math.max(wanted, stop)]];
    });
    return { ...stage, ...Object.fromEntries(bounds.flat()) };
  };
  const before = draftStages();
  const after = before.map((stage) => (stage.name === name ? moved(stage) : stage));
  if (JSON.stringify(after) !== JSON.stringify(before)) editSetting('stages', after);
}

/**
 * Splits the rows equally among the stages, keeping their names and steps. With fewer than two stages, it makes three.
 */
export async function splitEqually(design: Design): Promise<void> {
  const before = draftStages();
  try {
    const all = await askAbout(design, (api) => api.equalBounds(before.length > 1 ? before.length : DEFAULT_STAGES));
    if (check(useDraft.getState().draft).design !== design) return;
    const kept = before.length > 1 ? before : [];
    const stages = all.map((bounds, place) => ({
      name: kept[place]?.name ?? `stage${place + 1}`,
      ...bounds,
      steps: (kept[place] ?? before[0])?.steps ?? DEFAULT_STEPS,
    }));
    setSetting('stages', stages);
  } catch (error) {
    notify('error', 'The stages were not changed', [withLabels(messageOf(error))]);
  }
}
