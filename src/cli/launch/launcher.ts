/** The file that Node starts. It runs the command on the main thread, and the command's services on any other. */
import { Chunks } from './chunks';

const { isMainThread } = process.getBuiltinModule('node:worker_threads');

new Chunks(import.meta.dirname).require(isMainThread ? './main.cjs' : './thread.cjs');
