/** The languages that a design can choose. */
import { type NumberedLanguage, numberedLanguage } from '../numbered/numbered-language';

export type AnyLanguage = NumberedLanguage;

export const LANGUAGES = { numbered: { create: numberedLanguage } };
