/** The errors with which a training step fails. Each message names the cause and the fix. */

/** The loss or a gradient is no longer a finite number. The step that found it changed nothing. */
export class DivergedError extends Error {
  override readonly name = 'DivergedError';

  constructor() {
    super('Training diverged: the loss is no longer a finite number. Lower the learning rate.');
  }
}

/** A step needs more memory than it may have, or than there is. It changed nothing. */
export class OutOfMemoryError extends Error {
  override readonly name = 'OutOfMemoryError';

  constructor(cause: string, options?: ErrorOptions) {
    super(`${cause} Use a smaller batch, shorter rows, a smaller vocabulary or a smaller model.`, options);
  }
}
