/** A small picture of a preset's data. */
import { type ReactNode, useEffect, useState } from 'react';
import type { Thumbnail } from '../../engine/analysis/thumbnail';
import { openDesign } from '../../engine/design/design';
import type { Preset } from '../../engine/design/presets';
import { Previewer } from '../../worker/previewer';
import { Bitmap } from '../charts/Bitmap';

const painter = new Previewer();
const painted = new Map<Preset, Thumbnail>();
let queue: Promise<unknown> = Promise.resolve();

/**
 * Thumbnails are drawn by the presets' real generators, one at a time. Those that have left the screen by their turn are
 * passed over, so that they do not slow the preview of the preset that was chosen.
 */
function useThumbnail(preset: Preset): Thumbnail | undefined {
  const [thumbnail, setThumbnail] = useState(painted.get(preset));
  useEffect(() => {
    let isWanted = true;
    const paint = async (): Promise<void> => {
      if (isWanted && !painted.has(preset))
        painted.set(preset, await painter.ask(openDesign(preset.settings).design, (api) => api.thumbnail()));
      setThumbnail(painted.get(preset));
    };
    // A preset works without its picture.
    queue = queue.then(paint).catch(() => undefined);
    return () => {
      isWanted = false;
    };
  }, [preset]);
  return thumbnail;
}

export function PresetThumbnail({ preset }: { preset: Preset }): ReactNode {
  const thumbnail = useThumbnail(preset);
  return (
    <span className="thumbnail" aria-hidden>
      {thumbnail && <Bitmap picture={thumbnail} />}
    </span>
  );
}
