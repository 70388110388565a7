/** Reads a facts bundle back from its text alone. It shares no code with the engine. */

const MARKERS = { SS: 's', RR: 'r', OO: 'o' };

function dictionaryOf(bundle) {
  const remappings = bundle.json('metadata/remappings_map.json');
  const relationships = remappings.relationships.length;
  const words = new Map();
  for (const [type, list] of Object.entries(remappings)) {
    if (type === 'special_vocab') continue;
    const perRelationship = type.endsWith('objects') ? list.length / relationships : list.length;
    list.forEach((tokens, entry) => {
      words.set(tokens.join(), { type, index: entry % perRelationship, block: Math.floor(entry / perRelationship) });
    });
  }
  return words;
}

const KINDS = {
  'subjects relationships objects': 'so',
  'subjects subject_nested_relationships object_nested_objects': 'sn',
  'objects object_nested_relationships object_nested_objects': 'on',
};

export function readerOf(bundle) {
  const dictionary = dictionaryOf(bundle);
  const names = new Map();
  for (const [name, word] of Object.entries(bundle.json('metadata/other_special_tokens.json'))) {
    if (!names.has(word)) names.set(word, name);
  }

  /** `shape` is the sentence with its entities as s, r and o, and its fillers by name. */
  function parse(text) {
    if (!/^( (\d{4,7}|SS|RR|OO|QQ|AA))+$/.test(text)) throw new Error(`Not a sentence: ${JSON.stringify(text)}`);
    const words = text.slice(1).split(' ');
    const parts = {};
    const shape = [];
    for (let place = 0; place < words.length; place++) {
      const part = MARKERS[words[place]];
      if (!part) {
        const name = /^\d/.test(words[place]) ? names.get(words[place]) : words[place];
        if (!name) throw new Error(`${words[place]} is no grammar word in ${text}`);
        shape.push(name);
        continue;
      }
      if (words[place + 1] === 'OO') {
        shape.push('refusal');
        break;
      }
      const first = Number(words[++place]);
      parts[part] = dictionary.get(`${first}`) ?? dictionary.get(`${first},${Number(words[++place])}`);
      shape.push(part);
    }
    const { s, r } = parts;
    const o = parts.o ?? {
      type: r.type === 'relationships' ? 'objects' : 'object_nested_objects',
      block: r.index,
      index: 'refusal',
    };
    const kind = KINDS[`${s.type} ${r.type} ${o.type}`];
    if (!kind || o.block !== r.index || (kind === 'on' && s.block !== r.index)) throw new Error(`No fact: ${text}`);
    return {
      kind,
      head: s.index,
      relationship: r.index,
      tail: o.index,
      key: `${kind} ${s.index} ${r.index}`,
      isQuestion: shape[0] === 'QQ',
      order: shape.filter((entry) => /^[sro]$/.test(entry)).join(''),
      shape: shape.join(' '),
      tokens: words.length + 2,
    };
  }

  const shards = bundle.under('data/').map((_, shard) => {
    const pieces = bundle.text(`data/full_text_${shard}.txt`).split('.<|endoftext|>');
    if (pieces.pop() !== '') throw new Error(`Shard ${shard} ends inside a sentence`);
    return pieces.map(parse);
  });

  const graph = bundle
    .text('metadata/relationship_graph.txt')
    .trimEnd()
    .split('\n')
    .map((line) => {
      const [subject, relationship, object, minority, nested] = line
        .split(' ')
        .map((field) => (field === 'None' ? null : Number(field)));
      return { subject, relationship, object, minority, nested };
    });

  const probes = (path) =>
    bundle
      .text(path)
      .split('\n')
      .map((line) => {
        const [prompt, answer, ...rest] = line.split('\t');
        if (rest.length > 0 || !/^( OO)?( \d+){1,2}$/.test(answer)) throw new Error(`Not a probe: ${line}`);
        return parse(prompt + answer);
      });

  return { parse, shards, sentences: shards.flat(), graph, probes };
}
