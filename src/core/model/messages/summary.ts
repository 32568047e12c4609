// What is said of a summary.
import { defineMessages } from '../message';

export const summaryMessages = defineMessages('summary', {
  extremesRounded: {
    en: 'The extremes of {series} are rounded to 17 digits, since no one type holds those of all the series; select it alone to see them whole.',
    zh: '{series} 的极值已舍入为 17 位有效数字，因为没有一种类型能容纳所有序列的极值；单独选择该序列即可看到完整的值。',
  },
});
