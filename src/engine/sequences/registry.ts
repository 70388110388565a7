import type { Generator } from './generator';
import { conditional } from './generators/conditional';
import { hierarchical } from './generators/hierarchical';
import { pattern } from './generators/pattern';
import { random } from './generators/random';
import { template } from './generators/template';

/** Every built-in generator. The schema, the flags, the form and the settings reference all follow this list. */
export const GENERATORS: readonly Generator[] = [random, pattern, hierarchical, conditional, template];
