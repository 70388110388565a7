export const rowsIn = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

export const CUSTOM = { generator: 'custom', vocab_size: 50, seq_length: 8, num_train: 20, num_val: 0 };
