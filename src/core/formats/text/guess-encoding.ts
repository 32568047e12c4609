// Guesses the code page of text that is not UTF-8. A table often has only two or three words beyond ASCII, too few for
// statistics of letter pairs. So each code page reads the bytes, and the one whose characters are least surprising wins.
// Costs are in bits: a character that comes once in 2^n has a cost of n.

/** The characters that everyday words and the headers of measurements use most. */
const COMMON_SIMPLIFIED =
  '的一是不了在有人这中大为上个国我以要他时来用们生到作地于出就分对成会可主发年动同工也能下过子说产种面而方后多定行学法所' +
  '民得经十三之进着等部度家电力里如水化高自二理起小物现实加量都两体制机当使点从业本去把性好应开它合还因由其些然前外天四日' +
  '那事平形相全表间样与关各重新线内数正心反明看原又利比或但质气第向道命此变条只没结解问意建月公无系很情者最立代已通并提直' +
  '程展五果料象员位入常文总次品式活设及管特件长求基资边流路级少图山统接知较将组见计别手角期根运指区强放西被干必先回则任取' +
  '据处南给色光门即保北造百规热海口东导器压金增阶油极交受联六共收证改清美再采转更单风切打白速花带安场身车例真务万每目至达' +
  '示声报完类八离华名确才科张信节米整空元况今集温传土步石记需段界拉林且观装影算低持音布复容际商非验连断深近矿千周素备半青' +
  '省列响约支感便往酸历市克除消构府称太准精值号率维选标写存候效查江型按格置层片始状厂京识属包火住调满县局照参红细铁价湿频' +
  '功压差泵阀站测监态警障故停启闭号编址序注述秒雨露浓氧液炉耗额均峰温室仓库轴振扭源池负载环境排烟蒸汽冷却供试检错误异州乙甲';
const COMMON_TRADITIONAL =
  '這個國為時來們於對會發動過說產種後學經進著電裡現實兩體製機當點從業應開還間樣與關線內數質氣變條沒結問無統員總設長資邊級' +
  '圖較將組見計別運區強據處給門規熱東導壓極聯證轉單風帶場車務萬達聲報類離華確節況傳記觀裝復際驗連斷備響約歷構稱準號維選標' +
  '寫層狀廠識屬調縣參紅鐵價溫濕溼頻閥測監態啟閉編註濃爐額倉庫軸負載環煙卻試檢錯誤異臺台灣';
const COMMON_JAPANESE =
  '気圧電温湿時間測値発転産場東京関数変単計号状態異常備考記録番名称風速量雨観所駅県区部屋機械運停止警報品質検査';
const COMMON_HANGUL =
  '이다의는에을하가고지한로기서사은도를대자리어인시수있정나그아적일전해부것으구들제라상주과보게장스만국원성동여소내공화경문' +
  '요면우위계연신었비학개생거회조무유중니마용관선오세했미방야실러없치터분와물금되할모트발안업행각간교진재히통산명된년바려영' +
  '단결법체저운당말식음데드르현등민호않민력차감반양두때작심속본불종설표건더입역집강후임래점목예직매합래던외초출습온압량측값' +
  '날짜번태류평균최풍향압펌프센밸브배열냉난외실층습광냉료질농환황확활효율누순월승탄파판품항형혈험처천청총추충측카코크타토특' +
  '포피필급근길김남노능달독디레록루름림메버변별병복북색석송쪽약언엔완울응인잔절접존준증착참창철축취칙택편폐폭함허협울빈상' +
  '정상경고알람오류이름장비설비위치압력유량전압전류온도습도시간날짜';
const COMMON_WESTERN = 'éèäöüß°µ²³çàáíóúñøåæãõâêôÄÖÜÉ€£–’“”±·\u00A0';
const COMMON_CYRILLIC = 'оеаинтсрвлкмдпуяы';

const ASCII_COST = 5;
/** For a character that no text of the language would have. */
const STRAY_COST = 22;
const SAMPLE_WORDS = 400;
/** Bytes 0x80 to 0x9F of Windows-1252, which some releases of Node decode as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

export const decodeWestern = (bytes: Uint8Array): string =>
  Buffer.from(bytes)
    .toString('latin1')
    .replace(/[\x80-\x9F]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]);

/** The cost of a character beyond ASCII, between its neighbours. */
type Cost = (char: string, before: string, after: string) => number;

const isLatinLetter = (char: string): boolean => /[a-z]/i.test(char);

function costAsWestern(char: string, before: string): number {
  const inRun = before > '\x7F' ? 4 : 0;
  if (COMMON_WESTERN.includes(char)) return 5 + inRun;
  if (/\p{C}/u.test(char)) return STRAY_COST;
  return (/\p{Ll}/u.test(char) ? 8 : 11) + inRun;
}

function costAsCyrillic(char: string, before: string, after: string): number {
  if ('°№«»–—µ\u00A0'.includes(char)) return 7;
  if (!/[а-яёіїє]/i.test(char)) return 14;
  if (isLatinLetter(before) || isLatinLetter(after)) return 16;
  const cost = COMMON_CYRILLIC.includes(char.toLowerCase()) ? 4.5 : 6.5;
  if (char === char.toLowerCase()) return cost;
  return cost + (/\p{Ll}/u.test(before) ? 8 : 1.5);
}

/** Each national standard keeps its usual characters together, in the rows from `firstLead` to `lastLead`. */
function readRows(name: string, firstLead: number, lastLead: number, firstTrail: number): Set<string> {
  const pairs: number[] = [];
  for (let lead = firstLead; lead <= lastLead; lead++)
    for (let trail = firstTrail; trail < 0xff; trail++) pairs.push(lead, trail, 0x20);
  return new Set(new TextDecoder(name).decode(Uint8Array.from(pairs)).replaceAll('\uFFFD', ''));
}

function costAsEastAsian(common: string, usual: Set<string>, commonCost = 10, usualCost = 14): Cost {
  return (char, before, after) => {
    // An accented letter and the plain one after it often make a sound pair of bytes.
    const inWord = /[a-z]/.test(before) && /[a-z]/.test(after) ? 6 : 0;
    if (common.includes(char)) return commonCost + inWord;
    if (/[\u3000-\u3011\uFF01-\uFF5E℃°±×·μΩ㎡㎥㎜㎏]/.test(char)) return 11 + inWord;
    if (usual.has(char)) return usualCost + inWord;
    if (/[\p{Script=Han}\u3041-\u30FC]/u.test(char)) return 18 + inWord;
    return char === '\uFFFD' ? 2 * STRAY_COST : STRAY_COST;
  };
}

function costAsJapanese(): Cost {
  const costAsKanji = costAsEastAsian(COMMON_SIMPLIFIED + COMMON_JAPANESE, readRows('shift_jis', 0x88, 0x98, 0x40));
  return (char, before, after) => {
    if (/[\u3041-\u30FC]/.test(char)) return 8;
    // Half-width katakana take one byte each, so most bytes of any code page can be read as them. What tells is how often
    // a mark of voicing or length follows one.
    if (/^(?:[ｶ-ﾄﾊ-ﾎ]ﾞ|[ﾊ-ﾎ]ﾟ|[ｦ-ﾟ]ｰ)$/.test(before + char)) return 3;
    return /[\uFF66-\uFF9F]/.test(char) ? 9.5 : costAsKanji(char, before, after);
  };
}

/** A code page starts with a handicap, which settles close cases in favour of the more widespread. */
const listCodePages = (hasSpacedWords: boolean): [name: string, handicap: number, cost: Cost][] => [
  ['windows-1252', 0, costAsWestern],
  ['gbk', 1, costAsEastAsian(COMMON_SIMPLIFIED, readRows('gbk', 0xb0, 0xd7, 0xa1))],
  ['windows-1251', 3, costAsCyrillic],
  ['shift_jis', 3, costAsJapanese()],
  // Korean makes do with fewer syllables than Chinese has characters, so a rare one weighs more. Unlike Chinese, it
  // has spaces between its words.
  ['euc-kr', hasSpacedWords ? -7 : 3, costAsEastAsian(COMMON_HANGUL, readRows('euc-kr', 0xb0, 0xc8, 0xa1), 8.5, 15)],
  ['big5', 3, costAsEastAsian(COMMON_SIMPLIFIED + COMMON_TRADITIONAL, readRows('big5', 0xa4, 0xc6, 0x40))],
];

/** The different words that have a byte beyond ASCII. No second byte of a character is below 0x30. */
function sampleWords(bytes: Uint8Array): Buffer {
  const words = Buffer.from(bytes)
    .toString('latin1')
    .split(/[^\x30-\xFF]+/)
    .filter((word) => /[\x80-\xFF]/.test(word));
  return Buffer.from(` ${[...new Set(words)].slice(0, SAMPLE_WORDS).join(' ')} `, 'latin1');
}

/** For bytes that are not all ASCII. They may end inside a character. */
export function guessEncoding(bytes: Uint8Array): string {
  const text = new TextDecoder().decode(bytes, { stream: true });
  const faults = text.split('\uFFFD').length - 1;
  // Mostly sound UTF-8 is damaged UTF-8, which is reported with its line.
  if (faults === 0 || (text.match(/[\u0080-\uFFFC]/g)?.length ?? 0) > faults * 2) return 'utf-8';
  const sample = sampleWords(bytes);
  const hasSpacedWords = /[\xA1-\xFE]{2} [\xA1-\xFE]{2}/.test(Buffer.from(bytes).toString('latin1'));
  const totals = listCodePages(hasSpacedWords).map(([name, handicap, cost]) => {
    const chars = [...(name === 'windows-1252' ? decodeWestern(sample) : new TextDecoder(name).decode(sample))];
    const costs = chars.map((char, at) =>
      char < '\x80' ? ASCII_COST : cost(char, chars[at - 1], chars[at + 1] ?? ''),
    );
    return { name, total: costs.reduce((sum, each) => sum + each, handicap) };
  });
  return totals.sort((a, b) => a.total - b.total)[0].name;
}
