import { fasterBackend } from '../choose-backend';
import * as model from '../index';
import * as tasks from './tasks';

globalThis.model = { ...model, ...tasks, fasterBackend };
postMessage('ready');
