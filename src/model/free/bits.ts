/** From the logits of each position's bits, [bits, positions], to its code. Bit h of a code is worth 2^h. */
import { numpy as np } from '@jax-js/jax';
import { expOfNegative, stored } from '../kernels';
import { oneHot, sigmoid, softplus } from '../operations';
import { Tensor } from '../tensor';

/** [bits, codes] */
function bitsOfCodes(bits: number): np.Array {
  const codes = 1 << bits;
  const values = new Float32Array(bits * codes).map((_, at) => ((at % codes) >> Math.floor(at / codes)) & 1);
  return np.array(values).reshape([bits, codes]);
}

/** [codes, positions], one-hot. A bit is 1 where its number from `noise` is below its chance. */
export function codesOf(chances: Tensor | number, noise: Tensor, bits: number): np.Array {
  const worths = np.array(new Float32Array(bits).map((_, bit) => 1 << bit)).reshape([bits, 1]);
  const isSet = noise.value.reshape([bits, -1]).less(typeof chances === 'number' ? chances : chances.value);
  return stored(oneHot(isSet.astype(np.float32).mul(worths).sum(0).astype(np.int32), 1 << bits));
}

/** The paper's binary mapper. Its value is a sampled one-hot code, and its gradient that of every code's probability. */
export function sampledCodes(logits: Tensor, noise: Tensor): Tensor {
  const [bits] = logits.shape;
  const chances = sigmoid(logits);
  return new Tensor(codesOf(chances, noise, bits), [logits], (gradient) => {
    const table = new Tensor(bitsOfCodes(bits));
    const logChances = np.matmul(table.value.transpose(), logits.value).sub(softplus(logits).value.sum(0));
    const weighed = new Tensor(expOfNegative(logChances).mul(gradient.value));
    return [np.matmul(table.value, weighed.value).sub(chances.value.mul(weighed.value.sum(0)))];
  });
}

/** The KL of each bit from a fair coin, in nats: ln 2 + p ln p + (1 - p) ln(1 - p). */
export function klOfBits(logits: Tensor): Tensor {
  const chances = sigmoid(logits);
  const kl = chances.value.mul(logits.value).sub(softplus(logits).value).add(Math.LN2);
  return new Tensor(kl, [logits], (gradient) => [
    gradient.value.mul(logits.value).mul(chances.value).mul(np.subtract(1, chances.value)),
  ]);
}
