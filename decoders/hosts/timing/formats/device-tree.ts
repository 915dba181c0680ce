/** `panel-timing` and `display-timings` nodes, as Linux, U-Boot and Zephyr have them. */
import { encloses, unknownsOf } from '../../c/branches.ts';
import { evaluate } from '../../c/expression.ts';
import { type Node, spell } from '../../c/tree.ts';
import { type BuildSettings, type Evaluation, type SourceFile, unresolved } from '../../source.ts';
import { BUS_FORMAT_PREFIX, SERIAL_BUS_CODES, serialBusFormat } from '../bus-formats.ts';
import {
  binaryFlag,
  type CountField,
  type Dialect,
  plainAxis,
  type Setting,
  spellFields,
} from '../dialect.ts';
import type { Entry, HostFormat } from '../format.ts';
import { AXES } from '../timing.ts';
import { ofTriple, placeOf } from './c-struct.ts';
import { cellsOf, childrenOf, parseDeviceTree, type TreeNode } from './device-tree-nodes.ts';
import { LTDC_CLOCK_DOUBT } from './stm32-ltdc.ts';

const ZEPHYR_COMPATIBLE = 'zephyr,panel-timing';
/** Zephyr's macros for rates. */
const FACTORS = new Map([
  ['DT_FREQ_K', 1e3],
  ['DT_FREQ_M', 1e6],
]);

const counts = (size: { h: string; v: string }): CountField[] =>
  AXES.flatMap((a) =>
    plainAxis(a, {
      active: size[a],
      frontPorch: `${a}front-porch`,
      sync: `${a}sync-len`,
      backPorch: `${a}back-porch`,
    }),
  );

const SYNCS = AXES.map((a) => binaryFlag(`${a}sync-active`, `${a}syncActive`, ['low', 'high']));
const FLAGS = [
  ...SYNCS,
  binaryFlag('de-active', 'deActive', ['low', 'high']),
  // 1 drives data on the rising edge, which is for a panel that latches on the falling one.
  binaryFlag('pixelclk-active', 'latchEdge', ['rising', 'falling']),
];

const LINUX: Dialect = {
  counts: [
    { name: 'clock-frequency', sum: ['clockHz'] },
    ...counts({ h: 'hactive', v: 'vactive' }),
  ],
  flags: [
    ...FLAGS,
    binaryFlag('interlaced', 'interlaced', [false, true], { words: ['', 'interlaced'] }),
  ],
};

/** The size is the controller's, one node up. */
const ZEPHYR_SIZE = { h: 'width', v: 'height' };
const ZEPHYR: Dialect = {
  counts: [{ name: 'clock-frequency', sum: ['clockHz'], default: null }, ...counts(ZEPHYR_SIZE)],
  flags: FLAGS,
};

/** ST's boards give the LTDC the second label, and shields know it by that alone. */
const LTDC_NAMES = /ltdc|zephyr_lcd_controller/;
const ZEPHYR_ON_LTDC: Dialect = {
  ...ZEPHYR,
  flags: [
    ...SYNCS,
    binaryFlag('de-active', 'deActive', ['high', 'low'], {
      doubt:
        'Zephyr’s LTDC driver sets the DE polarity bit the other way round from its own binding',
    }),
    binaryFlag('pixelclk-active', 'latchEdge', ['falling', 'rising'], { doubt: LTDC_CLOCK_DOUBT }),
  ],
};

const PROBE = /\b[hv](?:back-porch|front-porch|sync-len)\s*=/;

export const linuxDeviceTree: HostFormat = {
  id: 'dts',
  title: 'Linux device tree',
  probe: PROBE,
  dialect: LINUX,
  comment: 'c',
  read: (source, build) => read(source, build).filter(({ dialect }) => dialect === LINUX),
  write(timing) {
    const { busFormat } = timing;
    const code = SERIAL_BUS_CODES.get(busFormat ?? '')?.toString(16);
    return [
      ...(busFormat && code
        ? [`bus-format = <0x${code}>; /* ${BUS_FORMAT_PREFIX}${busFormat} */`]
        : []),
      'panel-timing {',
      ...propertyLines([...spellFields(LINUX, timing)], '\t'),
      '};',
    ];
  },
};

export const zephyrDeviceTree: HostFormat = {
  id: 'zephyr',
  title: 'Zephyr device tree',
  probe: PROBE,
  dialect: ZEPHYR,
  comment: 'c',
  read: (source, build) => read(source, build).filter(({ dialect }) => dialect !== LINUX),
  write(timing) {
    // The binding demands all four.
    const usual = {
      hsyncActive: timing.hsyncActive ?? 'low',
      vsyncActive: timing.vsyncActive ?? 'low',
      deActive: timing.deActive ?? 'high',
      latchEdge: timing.latchEdge ?? 'rising',
    };
    const fields = [...spellFields(ZEPHYR, { ...timing, ...usual })];
    return [
      ...propertyLines(
        fields.filter(([name]) => isZephyrSize(name)),
        '',
      ),
      'display-timings {',
      `\tcompatible = "${ZEPHYR_COMPATIBLE}";`,
      ...propertyLines(
        fields.filter(([name]) => !isZephyrSize(name)),
        '\t',
      ),
      '\t/* On an STM32 LTDC, invert de-active and pixelclk-active. */',
      '};',
    ];
  },
};

function isZephyrSize(name: string): boolean {
  return Object.values(ZEPHYR_SIZE).includes(name);
}

function propertyLines(fields: [string, string][], indent: string): string[] {
  return fields.map(([name, text]) => `${indent}${name}${text === name ? '' : ` = <${text}>`};`);
}

function read(source: SourceFile, build: BuildSettings): Entry[] {
  const { nodes, assumptions } = parseDeviceTree(source, build);
  const holdsTiming = (node: TreeNode): boolean =>
    node.name !== '__overrides__' &&
    [...node.properties.keys()].some((name) => PROBE.test(`${name}=`));
  return nodes.filter(holdsTiming).map((node) => {
    const list = node.parent?.name === 'display-timings' ? node.parent : null;
    const panel = (list ?? node).parent ?? node;
    const dialect = dialectOf(node, panel);
    const settings = new Map<string, Setting>();
    for (const { name } of [...dialect.counts, ...dialect.flags]) {
      const setting = settingIn(isZephyrSize(name) ? panel : node, name, node, build);
      if (setting) settings.set(name, setting);
    }
    const isNamedByPanel =
      node.labels.length === 0 && /^(?:panel|display)-timings?$/.test(node.name);
    const names = [...(isNamedByPanel ? [] : namesOf(node)), ...namesOf(panel), node.name].filter(
      Boolean,
    );
    const busFormat = settingIn(panel, 'bus-format', node, build);
    const spare = whySpare(node, list, panel);
    const isDbi = textOf(panel, 'compatible').includes('panel-mipi-dbi');
    return {
      name: names.at(0) ?? 'timing',
      aliases: names,
      file: node.at.file,
      line: node.at.line,
      settings,
      dialect,
      isSpare: spare !== null,
      busFormat: busFormat && serialBusFormat(busFormat.text, busFormat.value),
      notes: [
        ...(spare ? [spare] : []),
        ...(isDbi
          ? ['For panel-mipi-dbi the back porches are offsets into the controller’s memory.']
          : []),
        ...assumptions,
      ],
    };
  });
}

function dialectOf(node: TreeNode, panel: TreeNode): Dialect {
  const hasZephyrSize = !node.properties.has('hactive') && panel.properties.has(ZEPHYR_SIZE.h);
  if (!hasZephyrSize && !textOf(node, 'compatible').includes(ZEPHYR_COMPATIBLE)) return LINUX;
  return LTDC_NAMES.test([...namesOf(panel), textOf(panel, 'compatible')].join())
    ? ZEPHYR_ON_LTDC
    : ZEPHYR;
}

function namesOf({ labels, name }: TreeNode): string[] {
  return [...labels, name.replace(/^&|^\/$|^__overlay__$/, '')];
}

function textOf(node: TreeNode, property: string): string {
  return spell(node.properties.get(property)?.value ?? []);
}

function whySpare(node: TreeNode, list: TreeNode | null, panel: TreeNode): string | null {
  if (textOf(panel, 'status').includes('disabled')) return 'Its panel is disabled.';
  return !list || isNative(node, list) ? null : 'It is not the native mode.';
}

/** `native-mode` holds a label, a path, or in a decompiled tree the node's `phandle`. */
function isNative(node: TreeNode, list: TreeNode): boolean {
  const reference = (holder: TreeNode, property: string): string =>
    textOf(holder, property).replace(/[\s<>]/g, '');
  const native = reference(list, 'native-mode');
  if (native === '') return childrenOf(list)[0].name === node.name;
  return (
    node.labels.some((label) => native === `&${label}`) ||
    native.endsWith(`/${node.name}}`) ||
    ['phandle', 'linux,phandle'].some((property) => native === reference(node, property))
  );
}

function settingIn(
  holder: TreeNode,
  name: string,
  timing: TreeNode,
  build: BuildSettings,
): Setting | null {
  const property = holder.properties.get(name);
  if (!property) return null;
  const { at, value } = property;
  const cells = cellsOf(property);
  const place = { ...placeOf(cells.length === 1 ? cells[0] : [], at, name), text: spell(value) };
  if (at.branch && !encloses(at.branch, timing.at.branch)) {
    return { ...place, value: null, unknowns: unknownsOf(at.branch, name) };
  }
  if (value.length === 0 && name === 'interlaced') return { ...place, value: 1 };
  return ofTriple(
    cells.map((cell) => valueOf(cell, at, build)),
    place,
  );
}

function valueOf(cell: readonly Node[], at: Node, build: BuildSettings): Evaluation {
  const result = evaluate(cell, at, (name, where, args) => {
    const [given, factor] = [build.defines?.get(name), FACTORS.get(name)];
    if (given != null) return { value: given };
    if (!args || !factor) return unresolved(where, name, `${name} is not defined in this file`);
    const rate = valueOf(args.flat(), at, build);
    return rate.value === null ? rate : { value: rate.value * factor };
  });
  return result.value === null ? result : { value: result.value };
}
