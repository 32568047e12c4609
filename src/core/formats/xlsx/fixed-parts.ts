// The parts of a new workbook other than its rows.
import type { Field } from '../../model/types';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

/** Positions among the `cellXfs` below. `literal` keeps a text from becoming a formula or a number when it is edited. */
export const STYLE = { plain: 0, header: 1, literal: 2, date: 3, time: 4, whole: 5, duration: 6 } as const;

const style = (numberFormat: number, more = 'fontId="0"'): string =>
  `<xf numFmtId="${numberFormat}" ${more} fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>`;

const STYLES = [
  `<styleSheet ${MAIN}><numFmts count="3"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/>`,
  '<numFmt numFmtId="165" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss.000"/>',
  '<numFmt numFmtId="166" formatCode="[h]:mm:ss.000"/></numFmts>',
  '<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>',
  '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>',
  '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>',
  '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>',
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="7">',
  style(0),
  style(0, 'fontId="1" applyFont="1" quotePrefix="1"'),
  style(0, 'fontId="0" quotePrefix="1"'),
  style(164),
  style(165),
  style(1),
  style(166),
  '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
].join('');

export const sheetPart = (number: number): string => `xl/worksheets/sheet${number}.xml`;

/** In characters. A spreadsheet shows #### for a date or a number that does not fit. */
function columnWidth({ name, type }: Field): number {
  const least = { TIMESTAMP: 24, INT64: 17, DECIMAL: 17 }[type as string] ?? 12;
  return Math.max(least, Math.min(name.length + 2, 50));
}

/** The header stays in view while the rows scroll. */
export function sheetStart(fields: readonly Field[]): string {
  const pane = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  const widths = fields.map(
    (field, at) => `<col min="${at + 1}" max="${at + 1}" width="${columnWidth(field)}" customWidth="1"/>`,
  );
  const views = `<sheetViews><sheetView workbookViewId="0">${pane}</sheetView></sheetViews>`;
  return `${DECLARATION}<worksheet ${MAIN}>${views}<cols>${widths.join('')}</cols><sheetData>`;
}

export const SHEET_END = '</sheetData></worksheet>';

function listRelations(targets: readonly (readonly [kind: string, part: string])[]): string {
  const items = targets.map(
    ([kind, part], at) => `<Relationship Id="rId${at + 1}" Type="${RELATIONS}/${kind}" Target="${part}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items.join('')}</Relationships>`;
}

function listContentTypes(sheetParts: readonly string[]): string {
  const override = (part: string, kind: string): string =>
    `<Override PartName="/${part}" ContentType="${CONTENT_TYPE}.${kind}+xml"/>`;
  return [
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    override('xl/workbook.xml', 'sheet.main'),
    override('xl/styles.xml', 'styles'),
    ...sheetParts.map((part) => override(part, 'worksheet')),
    '</Types>',
  ].join('');
}

/** Each part's name and XML. The names of the sheets need no escapes. */
export function listFixedParts(sheetNames: readonly string[]): [part: string, xml: string][] {
  const parts = sheetNames.map((_, at) => sheetPart(at + 1));
  const sheets = sheetNames.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`);
  const targets = parts.map((part) => ['worksheet', part.slice('xl/'.length)] as const);
  const views = '<bookViews><workbookView/></bookViews>';
  return Object.entries({
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}">${views}<sheets>${sheets.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': listRelations([...targets, ['styles', 'styles.xml']]),
    'xl/styles.xml': STYLES,
    '_rels/.rels': listRelations([['officeDocument', 'xl/workbook.xml']]),
    '[Content_Types].xml': listContentTypes(parts),
  }).map(([part, xml]) => [part, DECLARATION + xml]);
}
