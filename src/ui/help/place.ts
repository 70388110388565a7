/** Where the reader is in Help, and how a link takes them elsewhere. */
import { createContext } from 'react';
import type { SettingTopic } from './setting-topics';

export type HelpPlace =
  | { readonly view: 'contents' }
  | { readonly view: 'page'; readonly file: string; readonly anchor?: string }
  | { readonly view: 'setting'; readonly topic: SettingTopic };

export const GoToPlace = createContext((_place: HelpPlace): void => {});
