// Forbids the name of a format or a kind of server outside its own folder. Other code asks the catalog what a kind can do.
import { loadCatalog, sourcePath } from './source-files.mjs';

const { FORMATS, SERVERS } = await loadCatalog();

/** Each word that stands for a kind (its key, its schemes and its extensions), and that kind. */
const KIND_OF_WORD = new Map([
  ...Object.entries(FORMATS).flatMap(([kind, { extensions }]) => [kind, ...extensions].map((word) => [word, kind])),
  ...Object.entries(SERVERS).flatMap(([kind, { scheme, secure }]) =>
    [kind, scheme, secure?.scheme ?? scheme].map((word) => [word, kind]),
  ),
]);
const VENDOR = new RegExp(Object.keys(SERVERS).join('|'), 'i');

/** Places that serve more kinds than they are named for. One of CSV's dialects is called iotdb. */
const GUESTS = {
  'core/model/catalog': [...KIND_OF_WORD.values()],
  'core/formats/text': ['csv', 'jsonl', 'iotdb'],
  'core/formats/columnar': ['parquet', 'arrow'],
  'core/formats/csv': ['iotdb'],
  'api/types.d': ['iotdb'],
  'renderer/sources/remedies': ['iotdb'],
  'core/storage/hdfs': ['webhdfs'],
  'core/storage/webhdfs': ['hdfs'],
};

function isAtHome(file, kind) {
  const guests = Object.entries(GUESTS).find(([place]) => `${file}/`.startsWith(`${place}/`))?.[1] ?? [];
  return file.split('/').includes(kind) || guests.includes(kind);
}

/** A whole text such as `iotdb`, `sc:` or `hdfs://`. A message or a file's name that merely holds the word is no test. */
const wordsOfText = (text) => [text.replace(/:\/{0,2}$/, '')];
const wordsOfPattern = (pattern) => pattern.match(/[a-z]+/g) ?? [];

export const kindNames = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const file = sourcePath(context.filename);
    function checkWords(node, words) {
      const word = words.find((one) => KIND_OF_WORD.has(one) && !isAtHome(file, KIND_OF_WORD.get(one)));
      if (word) context.report({ node, message: `"${word}" belongs in its own folder; ask the catalog instead.` });
    }
    function checkEngine(node, text) {
      if (file.startsWith('core/engine/') && VENDOR.test(text))
        context.report({ node, message: "The engine holds no vendor's name." });
    }
    return {
      Literal(node) {
        if (node.regex) checkWords(node, wordsOfPattern(node.regex.pattern));
        else if (typeof node.value === 'string') checkWords(node, wordsOfText(node.value));
        checkEngine(node, node.raw);
      },
      TemplateElement: (node) => checkWords(node, wordsOfText(node.value.raw)),
      Identifier: (node) => checkEngine(node, node.name),
    };
  },
};
