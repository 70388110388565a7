/** The menu of presets, each with a thumbnail of its data. */
import { Group, Item, Label } from '@radix-ui/react-dropdown-menu';
import { ChevronDown } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { Thumbnail } from '../../engine/analysis/thumbnail';
import { openDesign } from '../../engine/design/design';
import { PRESETS, type Preset, QUESTIONS } from '../../engine/design/presets';
import { Previewer } from '../../worker/previewer';
import { Bitmap } from '../charts/Bitmap';
import { Menu, MenuText } from '../Menu';
import { replaceDraft, useDraft } from '../state/design';
import { backToDesign } from '../state/view';

const painter = new Previewer();
const thumbnails = new Map<Preset, Promise<Thumbnail | undefined>>();
let queue: Promise<unknown> = Promise.resolve();

/** A thumbnail is drawn by the preset's real generator when it is first wanted. They are drawn one at a time. */
function thumbnailOf(preset: Preset): Promise<Thumbnail | undefined> {
  const paint = (): Promise<Thumbnail> => painter.ask(openDesign(preset.settings).design, (api) => api.thumbnail());
  // A preset works without its picture.
  const thumbnail = thumbnails.get(preset) ?? queue.then(paint).catch(() => undefined);
  thumbnails.set(preset, thumbnail);
  queue = thumbnail;
  return thumbnail;
}

function PresetItem({ preset }: { preset: Preset }): ReactNode {
  const [thumbnail, setThumbnail] = useState<Thumbnail>();
  useEffect(() => void thumbnailOf(preset).then(setThumbnail), [preset]);
  const choose = (): void => {
    backToDesign();
    replaceDraft(preset.settings);
  };
  return (
    <Item className="menu-item" onSelect={choose}>
      <span className="thumbnail">{thumbnail && <Bitmap picture={thumbnail} />}</span>
      <MenuText title={preset.name} detail={preset.idea} />
    </Item>
  );
}

export function Presets(): ReactNode {
  const kind = useDraft(({ draft }) => draft.kind);
  const groups = Object.entries(QUESTIONS)
    .map(([key, question]) => ({
      question,
      presets: PRESETS.filter(({ asks, settings }) => asks === key && settings.kind === kind),
    }))
    .filter(({ presets }) => presets.length > 0);
  const trigger = (
    <button type="button" className="button">
      Presets <ChevronDown />
    </button>
  );
  return (
    <Menu trigger={trigger}>
      {groups.map(({ question, presets }) => (
        <Group key={question} className="presets" aria-label={question}>
          <Label className="preset-question">{question}</Label>
          {presets.map((preset) => (
            <PresetItem key={preset.name} preset={preset} />
          ))}
        </Group>
      ))}
    </Menu>
  );
}
