export type Colour = [red: number, green: number, blue: number];

export const hexOf = (colour: Colour): string =>
  `#${colour.map((part) => Math.round(part).toString(16).padStart(2, '0')).join('')}`;

export const distance = (a: Colour, b: Colour): number =>
  Math.max(Math.abs(a[0] - b[0]), Math.abs(a[1] - b[1]), Math.abs(a[2] - b[2]));

export const saturation = (colour: Colour): number => Math.max(...colour) - Math.min(...colour);

export const brightness = ([red, green, blue]: Colour): number => 0.3 * red + 0.59 * green + 0.11 * blue;

export const isReddish = ([red, green, blue]: Colour): boolean =>
  red - Math.max(green, blue) >= 12 && Math.abs(green - blue) < (red - Math.min(green, blue)) * 0.5;

/** Red with no lean towards orange, brown or purple. */
export const isAlarmRed = (colour: Colour): boolean =>
  isReddish(colour) && Math.abs(colour[1] - colour[2]) < saturation(colour) * 0.22;

function luminance(colour: Colour): number {
  const [red = 0, green = 0, blue = 0] = colour.map((part) =>
    part <= 10 ? part / 3294.6 : ((part / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** The WCAG contrast ratio, from 1 to 21. */
export const contrast = (a: Colour, b: Colour): number =>
  (Math.max(luminance(a), luminance(b)) + 0.05) / (Math.min(luminance(a), luminance(b)) + 0.05);
