// What the user named as a source or target.
import { defineMessages } from '../message';

export const say = defineMessages('locations', {
  badAddress: {
    en: 'The address needs a host and a port from 1 to 65535, as in {example}.',
    zh: '地址需要包含主机和 1 至 65535 之间的端口，例如 {example}。',
  },
  unknownScheme: {
    en: '{scheme}:// is not a kind of address that Tidescope knows; use {known:choices}.',
    zh: 'Tidescope 无法识别 {scheme}:// 这种地址，请使用 {known:choices}。',
  },
  slashInPassword: {
    en: 'The address seems to hold a password with a slash; write the slash as %2F.',
    zh: '地址中的密码似乎含有斜杠，请把斜杠写作 %2F。',
  },
  mistypedAddress: {
    en: 'There is no such file, and its name looks like an address with a password; an address is written as kind://user@host:port.',
    zh: '该文件不存在，且其名称像是带密码的地址；地址应写作 kind://user@host:port。',
  },
  holdsNoFiles: {
    en: '{scheme}:// is not a kind of address that holds files.',
    zh: '{scheme}:// 不是存放文件的地址类型。',
  },
  oneAddress: { en: 'Open one {kind} address at a time.', zh: '一次只能打开一个 {kind} 地址。' },
  nothingNamed: { en: 'Name a file, folder or address to open.', zh: '请指定要打开的文件、文件夹或地址。' },
  mixedPlaces: {
    en: 'Files that are opened together must all be on this machine, or all on one server.',
    zh: '一起打开的文件必须都在本机，或都在同一台服务器上。',
  },
  wrongFormat: {
    en: '{title} is {format}, not a {wanted:choices}.',
    zh: '{title} 是 {format}，而不是 {wanted:choices}。',
  },
});
