/** The non-causal part, which reads a whole row to choose the bits of each position. */
import { nn, numpy as np } from '@jax-js/jax';
import { maskedFrame, withoutPositions } from '../attention';
import { indexes, stored } from '../kernels';
import { linear, rmsNorm } from '../operations';
import { add, apply, Tensor } from '../tensor';
import { type Pass, wholeBlock } from '../transformer';
import { isKey, lengthsOf } from './padding';
import type { FreeShape } from './shape';

/** An encoder maps the first half's output to features of the same size. */
type Encoder = (pass: Pass, hidden: Tensor, present: Tensor) => Tensor;

/** A window is a quarter of its row, within these bounds. */
const [NARROWEST_WINDOW, WIDEST_WINDOW] = [2, 64];

/** The learned query, at every position. */
function queries({ parameters }: Pass, { shape }: Tensor): Tensor {
  const query = parameters['encoder.query.weight'];
  return new Tensor(stored(np.broadcastTo(query.value, shape)), [query], (gradient) => [
    gradient.value.sum(1, { keepdims: true }),
  ]);
}

/** The paper's encoder. Rotary positions are all that tells one position's query from another's. */
const perToken: Encoder = (pass, hidden, present) => {
  const frame = maskedFrame(pass.frame, isKey(present, pass.frame));
  return wholeBlock(pass.parameters, 'encoder.block', frame, queries(pass, hidden), hidden);
};

/** Each position reads a window around itself, one query sums up the row, and a small network fuses the two. */
const hierarchical: Encoder = (pass, hidden, present) => {
  const { parameters, frame } = pass;
  const places = () => indexes(frame.length).astype(np.float32);
  const distances = np.abs(places().reshape([-1, 1]).sub(places()));
  const windows = np.clip(lengthsOf(present, frame).mul(1 / 4), NARROWEST_WINDOW, WIDEST_WINDOW);
  const isNear = distances.mul(2).lessEqual(windows.reshape([-1, 1, 1]));
  const inWindow = maskedFrame(frame, np.logicalAnd(isNear, isKey(present, frame)));
  const inRow = withoutPositions(maskedFrame(frame, isKey(present, frame)));

  const local = wholeBlock(parameters, 'encoder.local', inWindow, hidden);
  const global = wholeBlock(parameters, 'encoder.global', inRow, queries(pass, hidden), hidden);
  const project = (name: string, from: Tensor) => linear(parameters[`encoder.fusion.${name}_proj.weight`], from);
  return project(
    'out',
    apply((sum) => nn.gelu(sum), add(project('local', local), project('global', global))),
  );
};

const ENCODERS: Record<FreeShape['encoder'], Encoder> = { per_token: perToken, hierarchical };

/** [bits, positions] */
export function bitLogitsOf(pass: Pass<FreeShape>, hidden: Tensor, present: Tensor): Tensor {
  const { shape, parameters } = pass;
  const features = ENCODERS[shape.encoder](pass, hidden, present);
  return linear(parameters['encoder.head.weight'], rmsNorm(parameters['encoder.norm.weight'], features));
}
