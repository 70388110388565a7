import { streamOf } from '../../engine/random/hash';
import { fasterBackend } from '../choose-backend';
import * as model from '../index';
import * as tasks from './tasks';

globalThis.model = { ...model, ...tasks, fasterBackend, streamOf };
postMessage('ready');
