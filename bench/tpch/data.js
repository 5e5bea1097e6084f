// Seeded data in the shape of TPC-H's eight tables. It follows the benchmark's value ranges closely enough for each
// query to select rows, but it is not dbgen's output, so timings on it are not TPC-H results.

const words = text => text.split(' ');

const REGIONS = ['AFRICA', 'AMERICA', 'ASIA', 'EUROPE', 'MIDDLE EAST'];
const NATIONS_BY_REGION = [
  ['ALGERIA', 'ETHIOPIA', 'KENYA', 'MOROCCO', 'MOZAMBIQUE'],
  ['ARGENTINA', 'BRAZIL', 'CANADA', 'PERU', 'UNITED STATES'],
  ['INDIA', 'INDONESIA', 'JAPAN', 'CHINA', 'VIETNAM'],
  ['FRANCE', 'GERMANY', 'ROMANIA', 'RUSSIA', 'UNITED KINGDOM'],
  ['EGYPT', 'IRAN', 'IRAQ', 'JORDAN', 'SAUDI ARABIA'],
];
const NATIONS = NATIONS_BY_REGION.flat();
const COLOURS = words('almond azure beige black blue coral cream forest green ivory khaki lemon navy olive peach rose');
const CHATTER = words('bold final pending quick quiet regular slow special even accounts deposits packages requests');
const TYPE_WORDS = [
  words('STANDARD SMALL MEDIUM LARGE ECONOMY PROMO'),
  words('ANODIZED BURNISHED PLATED POLISHED BRUSHED'),
  words('TIN NICKEL BRASS STEEL COPPER'),
];
const CONTAINER_WORDS = [words('SM MED LG JUMBO WRAP'), words('CASE BOX BAG JAR PKG PACK CAN DRUM')];
const SEGMENTS = words('AUTOMOBILE BUILDING FURNITURE HOUSEHOLD MACHINERY');
const PRIORITIES = ['1-URGENT', '2-HIGH', '3-MEDIUM', '4-NOT SPECIFIED', '5-LOW'];
const INSTRUCTIONS = ['DELIVER IN PERSON', 'COLLECT COD', 'NONE', 'TAKE BACK RETURN'];
const SHIP_MODES = ['AIR', 'FOB', 'MAIL', 'RAIL', 'REG AIR', 'SHIP', 'TRUCK'];
const SUPPLIERS_PER_PART = 4;

/** Days are counted from the first order. */
const DATES = Array.from({ length: 2600 }, (_, day) => new Date(Date.UTC(1992, 0, 1 + day)).toISOString().slice(0, 10));
const LAST_ORDER_DAY = DATES.indexOf('1998-08-02');
const TODAY = DATES.indexOf('1995-06-17');

function schemasWith(money) {
  return {
    region: 'r_regionkey INT, r_name STRING, r_comment STRING',
    nation: 'n_nationkey INT, n_name STRING, n_regionkey INT, n_comment STRING',
    supplier: `s_suppkey INT, s_name STRING, s_address STRING, s_nationkey INT, s_phone STRING, s_acctbal ${money},
      s_comment STRING`,
    customer: `c_custkey INT, c_name STRING, c_address STRING, c_nationkey INT, c_phone STRING, c_acctbal ${money},
      c_comment STRING, c_mktsegment STRING`,
    part: `p_partkey INT, p_name STRING, p_mfgr STRING, p_brand STRING, p_type STRING, p_size INT, p_container STRING,
      p_retailprice ${money}, p_comment STRING`,
    partsupp: `ps_partkey INT, ps_suppkey INT, ps_availqty INT, ps_supplycost ${money}, ps_comment STRING`,
    orders: `o_orderkey INT, o_custkey INT, o_orderstatus STRING, o_totalprice ${money}, o_orderdate DATE,
      o_orderpriority STRING, o_clerk STRING, o_shippriority INT, o_comment STRING`,
    lineitem: `l_orderkey INT, l_partkey INT, l_suppkey INT, l_linenumber INT, l_quantity ${money},
      l_extendedprice ${money}, l_discount ${money}, l_tax ${money}, l_returnflag STRING, l_linestatus STRING,
      l_shipdate DATE, l_commitdate DATE, l_receiptdate DATE, l_shipinstruct STRING, l_shipmode STRING,
      l_comment STRING`,
  };
}

function randomFrom(seed) {
  let state = seed;
  const int = (low, high) => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return low + (((bits ^ (bits >>> 15)) >>> 0) % (high - low + 1));
  };
  const pick = choices => choices[int(0, choices.length - 1)];
  const phrase = (choices, length) => Array.from({ length }, () => pick(choices)).join(' ');
  return { int, pick, phrase, comment: () => phrase(CHATTER, 3) };
}

const numbered = (prefix, key) => `${prefix}#${String(key).padStart(9, '0')}`;
const priceInCents = part => 90000 + (Math.floor(part / 10) % 20001) + 100 * (part % 1000);
const supplierOf = (part, index, suppliers) =>
  ((part + index * Math.floor(suppliers / SUPPLIERS_PER_PART)) % suppliers) + 1;

/** The columns that a supplier and a customer have in common. */
function party(prefix, key, { int, comment }) {
  const nation = key % NATIONS.length;
  const phone = `${nation + 10}-${int(100, 999)}-${int(100, 999)}-${int(1000, 9999)}`;
  const remark = int(1, 40) === 1 ? `Customer ${comment()} Complaints` : comment();
  return [key, numbered(prefix, key), `${int(1, 9999)} Main Street`, nation, phone, int(-99999, 999999) / 100, remark];
}

function addPart(key, add, sizes, { int, pick, phrase, comment }) {
  const maker = int(1, 5);
  const [type, container] = [TYPE_WORDS, CONTAINER_WORDS].map(lists => lists.map(pick).join(' '));
  const [mfgr, brand] = [`Manufacturer#${maker}`, `Brand#${maker}${int(1, 5)}`];
  add.part(key, phrase(COLOURS, 2), mfgr, brand, type, int(1, 50), container, priceInCents(key) / 100, comment());
  for (let index = 0; index < SUPPLIERS_PER_PART; index++) {
    add.partsupp(key, supplierOf(key, index, sizes.suppliers), int(1, 9999), int(100, 100000) / 100, comment());
  }
}

function addOrder(key, add, sizes, { int, pick, comment }) {
  const [ordered, lines] = [int(0, LAST_ORDER_DAY), int(1, 7)];
  let [cents, open] = [0, 0];
  for (let line = 1; line <= lines; line++) {
    const [part, quantity, discount, tax] = [int(1, sizes.parts), int(1, 50), int(0, 10) / 100, int(0, 8) / 100];
    const supplier = supplierOf(part, int(0, SUPPLIERS_PER_PART - 1), sizes.suppliers);
    const shipped = ordered + int(1, 121);
    const received = shipped + int(1, 30);
    const price = quantity * priceInCents(part);
    const status = [received <= TODAY ? pick(['R', 'A']) : 'N', shipped > TODAY ? 'O' : 'F'];
    const dates = [DATES[shipped], DATES[ordered + int(30, 90)], DATES[received]];
    const texts = [pick(INSTRUCTIONS), pick(SHIP_MODES), comment()];
    add.lineitem(key, part, supplier, line, quantity, price / 100, discount, tax, ...status, ...dates, ...texts);
    cents += Math.round(price * (1 - discount) * (1 + tax));
    if (shipped > TODAY) open++;
  }
  // Every third customer never orders.
  const customer = 3 * int(1, Math.floor(sizes.customers / 3)) - int(1, 2);
  const status = open === 0 ? 'F' : open === lines ? 'O' : 'P';
  const clerk = numbered('Clerk', int(1, 1000));
  add.orders(key, customer, status, cents / 100, DATES[ordered], pick(PRIORITIES), clerk, 0, comment());
}

/**
 * The eight tables, each as `{ schema, columns }`: a DDL string, and a plain array for each column's name. Scale 1 has
 * about six million line items. Dates are `YYYY-MM-DD`, and money is numbers, declared with the type `money`.
 */
export function tpchTables(scale, { seed = 1, money = 'DECIMAL(15,2)' } = {}) {
  const random = randomFrom(seed);
  const scaled = count => Math.max(2 * NATIONS.length, Math.round(count * scale));
  const sizes = { suppliers: scaled(1e4), customers: scaled(1.5e5), parts: scaled(2e5), orders: scaled(1.5e6) };
  const [tables, add] = [{}, {}];
  for (const [table, schema] of Object.entries(schemasWith(money))) {
    const columns = Object.fromEntries(schema.match(/\b[a-z]+_\w+/g).map(name => [name, []]));
    const arrays = Object.values(columns);
    tables[table] = { schema: schema.replace(/\s+/g, ' '), columns };
    add[table] = (...row) => {
      for (let i = 0; i < arrays.length; i++) arrays[i].push(row[i]);
    };
  }
  for (const [key, name] of REGIONS.entries()) add.region(key, name, random.comment());
  for (const [key, name] of NATIONS.entries()) add.nation(key, name, Math.floor(key / 5), random.comment());
  for (let key = 1; key <= sizes.suppliers; key++) add.supplier(...party('Supplier', key, random));
  for (let key = 1; key <= sizes.customers; key++)
    add.customer(...party('Customer', key, random), random.pick(SEGMENTS));
  for (let key = 1; key <= sizes.parts; key++) addPart(key, add, sizes, random);
  for (let key = 1; key <= sizes.orders; key++) addOrder(key, add, sizes, random);
  return tables;
}
