import type { HostFormat } from '../format.ts';
import { arduinoGfx } from './arduino-gfx.ts';
import { linuxDeviceTree, zephyrDeviceTree } from './device-tree.ts';
import { espIdf } from './esp-idf.ts';
import { espHome } from './esphome.ts';
import { displayTiming, drmMode } from './linux-driver.ts';
import { modeline } from './modeline.ts';
import { piKms } from './pi-kms.ts';
import { piLegacy } from './pi-legacy.ts';
import { stm32Ltdc } from './stm32-ltdc.ts';

export const HOST_FORMATS: readonly HostFormat[] = [
  linuxDeviceTree,
  zephyrDeviceTree,
  drmMode,
  displayTiming,
  espIdf,
  arduinoGfx,
  espHome,
  stm32Ltdc,
  piKms,
  piLegacy,
  modeline,
];
