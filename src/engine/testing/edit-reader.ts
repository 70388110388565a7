/** Reads the one edit of a bundle back from its text, as `facts-reader` does the rest. */
import { readerOf } from './facts-reader';

export function editReaderOf(bundle) {
  const { parse, sentences, graph } = readerOf(bundle);
  const folder = `${bundle.under('ft')[0].split('/')[0]}/`;
  const stated = [...new Map(sentences.map((sentence) => [sentence.key, sentence])).values()];
  const truths = new Map(stated.filter(({ kind }) => kind === 'on').map(({ key, tail }) => [key, tail]));
  for (const { subject, relationship, object, nested } of graph) {
    truths.set(`so ${subject} ${relationship}`, object).set(`sn ${subject} ${relationship}`, nested);
  }

  const linesOf = (path) =>
    bundle
      .text(folder + path)
      .split('\n')
      .slice(0, -1);
  const instructions = (path) =>
    linesOf(path)
      .map((line) => JSON.parse(line))
      .map(({ instruction, output }) => parse(instruction + output));
  const probeFiles = new Map(
    bundle
      .under(`${folder}ft_`)
      .map((path) => path.slice(folder.length))
      .map((path) => [path, linesOf(path).map((line) => parse(line.replace('\t', '')))]),
  );
  const form = { ftqa: 'default', ftrefusal: 'refusal', ftqarefusal: 'qa_refusal' }[folder.split('_')[0]];
  const [train, val, test] = ['train', 'val', 'test'].map((split) => instructions(`finetuning_data/${split}.jsonl`));
  const order = train.find(({ isQuestion }) => !isQuestion)?.order;
  return {
    bundle,
    folder,
    parse,
    stated,
    train,
    val,
    test,
    instructions,
    probeFiles,
    probes: (group) => probeFiles.get(`ft_validations/${group}_${form ?? order}.txt`) ?? [],
    truthOf: ({ kind, head, relationship }) => truths.get(`${kind} ${head} ${relationship}`),
  };
}
