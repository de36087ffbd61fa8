import { XMLBuilder, XMLParser, XMLValidator } from 'fast-xml-parser';
import { inputError, messageOf } from '../../base/errors.js';
import { MOST_NESTING } from '../../base/limits.js';
import { readFilledText } from '../text/files.js';
import { withoutControls } from './xml-text.js';

/** An element, its name without a namespace prefix. All values stay text. */
export interface XmlElement {
  name: string;
  attributes: Partial<Record<string, string>>;
  children: XmlElement[];
  text: string;
}

type ParsedNode = Record<string, unknown>;

/** The parser and the builder must agree on it. */
const NODE_SHAPE = { preserveOrder: true, ignoreAttributes: false, attributeNamePrefix: '' };

/** The root element of a well-formed XML file. */
export function readXml(path: string): XmlElement {
  return parseXml(readFilledText(path), path);
}

export function parseXml(source: string, path: string): XmlElement {
  const text = source.trimStart();
  // A few lines of entities can expand to gigabytes, and no program that we read from writes any.
  const entityAt = source.indexOf('<!ENTITY');
  if (entityAt >= 0) {
    const line = source.slice(0, entityAt).split('\n').length;
    throw inputError(path, line).wrongFormat(
      'declares an entity, which is not read; write its text in place',
    );
  }
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    throw inputError(path, verdict.err.line).wrongFormat(`not valid XML: ${verdict.err.msg}`);
  }
  const parser = new XMLParser({
    ...NODE_SHAPE,
    removeNSPrefix: true,
    parseTagValue: false,
    ignorePiTags: true,
    htmlEntities: true,
    maxNestedTags: MOST_NESTING,
  });
  try {
    return toElements(parser.parse(text) as ParsedNode[])[0];
  } catch (error) {
    throw inputError(path).wrongFormat(`not valid XML: ${messageOf(error)}`);
  }
}

function toElements(nodes: ParsedNode[]): XmlElement[] {
  return nodes
    .filter((node) => !('#text' in node))
    .map((node) => {
      const name = Object.keys(node).find((key) => key !== ':@')!;
      const content = node[name] as ParsedNode[];
      return {
        name,
        attributes: node[':@'] ?? {},
        children: toElements(content),
        text: content.map((child) => (child['#text'] as string | undefined) ?? '').join(''),
      };
    });
}

export function childrenNamed(element: XmlElement, name: string): XmlElement[] {
  return element.children.filter((child) => child.name === name);
}

export function childText(element: XmlElement, name: string): string | undefined {
  return childrenNamed(element, name).at(0)?.text;
}

export function xmlElement(
  name: string,
  attributes: XmlElement['attributes'] = {},
  content: string | XmlElement[] = [],
): XmlElement {
  const [children, text] = typeof content === 'string' ? [[], content] : [content, ''];
  return { name, attributes, children, text };
}

export function serializeXml(root: XmlElement): string {
  const toParsed = ({ name, attributes, children, text }: XmlElement): ParsedNode => ({
    [name]: text === '' ? children.map(toParsed) : [{ '#text': withoutControls(text) }],
    ':@': Object.fromEntries(
      Object.entries(attributes).flatMap(([key, value]) =>
        value === undefined ? [] : [[key, withoutControls(value)]],
      ),
    ),
  });
  const builder = new XMLBuilder({ ...NODE_SHAPE, format: true, suppressEmptyNode: true });
  return `<?xml version="1.0" encoding="UTF-8"?>\n${builder.build([toParsed(root)]).trim()}\n`;
}
