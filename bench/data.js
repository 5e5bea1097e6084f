// The seeded tables that every library is given, as plain arrays.

function generator(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    return ((mixed ^ (mixed >>> 13)) >>> 0) / 2 ** 32;
  };
}

const filled = (length, make) => {
  const values = [];
  for (let row = 0; row < length; row++) values.push(make(row));
  return values;
};

const SHOPS = filled(100, index => `shop-${index}`);
const ITEMS = filled(10_000, index => `item-${index}`);

export const SCHEMAS = {
  sales: 'id INT, shop STRING, item STRING, part INT, slot INT, price DOUBLE',
  items: 'item STRING, weight DOUBLE',
  events: 'id INT, shop STRING, amount DOUBLE, email STRING, cents INT, rate INT, seconds INT',
  other: 'id INT, score DOUBLE',
};

/** `part` and `slot` together have ten times as many values as there are rows. */
export function coreTables(rows) {
  const random = generator(1);
  const below = bound => Math.floor(random() * bound);
  return {
    sales: {
      id: filled(rows, row => row),
      shop: filled(rows, () => SHOPS[below(100)]),
      item: filled(rows, () => ITEMS[below(10_000)]),
      part: filled(rows, () => below(10_000)),
      slot: filled(rows, () => below(rows / 1000)),
      price: filled(rows, () => random() * 100),
    },
    items: { item: ITEMS, weight: filled(10_000, random) },
  };
}

/** A tenth of the shops and a fifth of the amounts are null, and every email differs. */
export function hardTables(rows) {
  const random = generator(2);
  const below = bound => Math.floor(random() * bound);
  const email = row => ['user', below(1e6), '.', row, '@host', below(500), '.example'].join('');
  return {
    events: {
      id: filled(rows, row => row),
      shop: filled(rows, () => (random() < 0.1 ? null : SHOPS[below(100)])),
      amount: filled(rows, () => (random() < 0.2 ? null : random() * 100)),
      email: filled(rows, email),
      cents: filled(rows, () => below(1e6)),
      rate: filled(rows, () => below(30)),
      seconds: filled(rows, () => 1_600_000_000 + below(1e8)),
    },
    other: { id: filled(rows, row => (row * 7919) % rows), score: filled(rows, random) },
  };
}

export function objectsOf(columns) {
  const { id, shop, item, part, slot, price } = columns;
  return filled(id.length, i => ({
    id: id[i],
    shop: shop[i],
    item: item[i],
    part: part[i],
    slot: slot[i],
    price: price[i],
  }));
}

/** CSV text in pieces. No value here holds a quote. */
export function* csvOf(columns) {
  const arrays = Object.values(columns);
  const cell = value => (typeof value === 'string' && value.includes(',') ? `"${value}"` : (value ?? ''));
  yield `${Object.keys(columns)}\n`;
  for (let start = 0; start < arrays[0].length; start += 10_000) {
    const count = Math.min(10_000, arrays[0].length - start);
    yield filled(count, row => `${arrays.map(values => cell(values[start + row]))}\n`).join('');
  }
}

export const withTax = (price, slot) => (slot % 2 === 0 ? price * 1.25 : price + 1);

export const ZONE = 'America/New_York';
