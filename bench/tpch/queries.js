// The 22 questions of TPC-H, with the benchmark's usual parameters. Each has a total order, so answers can be compared.

const REVENUE = 'l_extendedprice * (1 - l_discount)';

const within = (column, start, length) =>
  `${column} >= date '${start}' and ${column} < date '${start}' + interval ${length}`;

const smallOrder = (brand, size, containers, quantity, maxSize) => `(
  p_partkey = l_partkey and p_brand = 'Brand#${brand}'
  and p_container in (${containers.map(container => `'${size} ${container}'`).join(', ')})
  and l_quantity between ${quantity} and ${quantity + 10} and p_size between 1 and ${maxSize}
  and l_shipmode in ('AIR', 'REG AIR') and l_shipinstruct = 'DELIVER IN PERSON')`;

const GERMAN_STOCK = `from partsupp, supplier, nation
  where ps_suppkey = s_suppkey and s_nationkey = n_nationkey and n_name = 'GERMANY'`;

const IN_SEVEN_COUNTRIES = "substring(c_phone, 1, 2) in ('13', '31', '23', '29', '30', '18', '17')";

/** The SQL of each query, by its name from `q1` to `q22`. */
export const TPCH_QUERIES = {
  q1: `select l_returnflag, l_linestatus, sum(l_quantity) sum_qty, sum(l_extendedprice) sum_base_price,
      sum(${REVENUE}) sum_disc_price, sum(${REVENUE} * (1 + l_tax)) sum_charge, avg(l_quantity) avg_qty,
      avg(l_extendedprice) avg_price, avg(l_discount) avg_disc, count(*) count_order
    from lineitem where l_shipdate <= date '1998-12-01' - interval 90 days
    group by l_returnflag, l_linestatus order by l_returnflag, l_linestatus`,

  q2: `select s_acctbal, s_name, n_name, p_partkey, p_mfgr, s_address, s_phone, s_comment
    from part, supplier, partsupp, nation, region
    where p_partkey = ps_partkey and s_suppkey = ps_suppkey and p_size = 15 and p_type like '%BRASS'
      and s_nationkey = n_nationkey and n_regionkey = r_regionkey and r_name = 'EUROPE'
      and ps_supplycost = (
        select min(ps_supplycost) from partsupp, supplier, nation, region
        where p_partkey = ps_partkey and s_suppkey = ps_suppkey and s_nationkey = n_nationkey
          and n_regionkey = r_regionkey and r_name = 'EUROPE')
    order by s_acctbal desc, n_name, s_name, p_partkey limit 100`,

  q3: `select l_orderkey, sum(${REVENUE}) revenue, o_orderdate, o_shippriority
    from customer, orders, lineitem
    where c_mktsegment = 'BUILDING' and c_custkey = o_custkey and l_orderkey = o_orderkey
      and o_orderdate < date '1995-03-15' and l_shipdate > date '1995-03-15'
    group by l_orderkey, o_orderdate, o_shippriority order by revenue desc, o_orderdate, l_orderkey limit 10`,

  q4: `select o_orderpriority, count(*) order_count from orders
    where ${within('o_orderdate', '1993-07-01', '3 months')}
      and exists (select * from lineitem where l_orderkey = o_orderkey and l_commitdate < l_receiptdate)
    group by o_orderpriority order by o_orderpriority`,

  q5: `select n_name, sum(${REVENUE}) revenue from customer, orders, lineitem, supplier, nation, region
    where c_custkey = o_custkey and l_orderkey = o_orderkey and l_suppkey = s_suppkey and c_nationkey = s_nationkey
      and s_nationkey = n_nationkey and n_regionkey = r_regionkey and r_name = 'ASIA'
      and ${within('o_orderdate', '1994-01-01', '1 year')}
    group by n_name order by revenue desc, n_name`,

  q6: `select sum(l_extendedprice * l_discount) revenue from lineitem
    where ${within('l_shipdate', '1994-01-01', '1 year')} and l_discount between 0.05 and 0.07 and l_quantity < 24`,

  q7: `select supp_nation, cust_nation, l_year, sum(volume) revenue
    from (
      select n1.n_name supp_nation, n2.n_name cust_nation, year(l_shipdate) l_year, ${REVENUE} volume
      from supplier, lineitem, orders, customer, nation n1, nation n2
      where s_suppkey = l_suppkey and o_orderkey = l_orderkey and c_custkey = o_custkey
        and s_nationkey = n1.n_nationkey and c_nationkey = n2.n_nationkey
        and (n1.n_name = 'FRANCE' and n2.n_name = 'GERMANY' or n1.n_name = 'GERMANY' and n2.n_name = 'FRANCE')
        and l_shipdate between date '1995-01-01' and date '1996-12-31') shipping
    group by supp_nation, cust_nation, l_year order by supp_nation, cust_nation, l_year`,

  q8: `select o_year, sum(case when nation = 'BRAZIL' then volume else 0 end) / sum(volume) mkt_share
    from (
      select year(o_orderdate) o_year, ${REVENUE} volume, n2.n_name nation
      from part, supplier, lineitem, orders, customer, nation n1, nation n2, region
      where p_partkey = l_partkey and s_suppkey = l_suppkey and l_orderkey = o_orderkey and o_custkey = c_custkey
        and c_nationkey = n1.n_nationkey and n1.n_regionkey = r_regionkey and r_name = 'AMERICA'
        and s_nationkey = n2.n_nationkey and o_orderdate between date '1995-01-01' and date '1996-12-31'
        and p_type = 'ECONOMY ANODIZED STEEL') all_nations
    group by o_year order by o_year`,

  q9: `select nation, o_year, sum(amount) sum_profit
    from (
      select n_name nation, year(o_orderdate) o_year, ${REVENUE} - ps_supplycost * l_quantity amount
      from part, supplier, lineitem, partsupp, orders, nation
      where s_suppkey = l_suppkey and ps_suppkey = l_suppkey and ps_partkey = l_partkey and p_partkey = l_partkey
        and o_orderkey = l_orderkey and s_nationkey = n_nationkey and p_name like '%green%') profit
    group by nation, o_year order by nation, o_year desc`,

  q10: `select c_custkey, c_name, sum(${REVENUE}) revenue, c_acctbal, n_name, c_address, c_phone, c_comment
    from customer, orders, lineitem, nation
    where c_custkey = o_custkey and l_orderkey = o_orderkey and ${within('o_orderdate', '1993-10-01', '3 months')}
      and l_returnflag = 'R' and c_nationkey = n_nationkey
    group by c_custkey, c_name, c_acctbal, c_phone, n_name, c_address, c_comment
    order by revenue desc, c_custkey limit 20`,

  q11: `select ps_partkey, sum(ps_supplycost * ps_availqty) worth ${GERMAN_STOCK}
    group by ps_partkey
    having sum(ps_supplycost * ps_availqty) > (select sum(ps_supplycost * ps_availqty) * 0.0001 ${GERMAN_STOCK})
    order by worth desc, ps_partkey`,

  q12: `select l_shipmode,
      sum(case when o_orderpriority = '1-URGENT' or o_orderpriority = '2-HIGH' then 1 else 0 end) high_line_count,
      sum(case when o_orderpriority <> '1-URGENT' and o_orderpriority <> '2-HIGH' then 1 else 0 end) low_line_count
    from orders, lineitem
    where o_orderkey = l_orderkey and l_shipmode in ('MAIL', 'SHIP') and l_commitdate < l_receiptdate
      and l_shipdate < l_commitdate and ${within('l_receiptdate', '1994-01-01', '1 year')}
    group by l_shipmode order by l_shipmode`,

  q13: `select c_count, count(*) custdist
    from (
      select c_custkey, count(o_orderkey) c_count
      from customer left join orders on c_custkey = o_custkey and o_comment not like '%special%requests%'
      group by c_custkey) c_orders
    group by c_count order by custdist desc, c_count desc`,

  q14: `select 100.00 * sum(case when p_type like 'PROMO%' then ${REVENUE} else 0 end) / sum(${REVENUE}) promo_revenue
    from lineitem, part where l_partkey = p_partkey and ${within('l_shipdate', '1995-09-01', '1 month')}`,

  q15: `with revenue as (
      select l_suppkey supplier_no, sum(${REVENUE}) total_revenue from lineitem
      where ${within('l_shipdate', '1996-01-01', '3 months')} group by l_suppkey)
    select s_suppkey, s_name, s_address, s_phone, total_revenue from supplier, revenue
    where s_suppkey = supplier_no and total_revenue = (select max(total_revenue) from revenue) order by s_suppkey`,

  q16: `select p_brand, p_type, p_size, count(distinct ps_suppkey) supplier_cnt from partsupp, part
    where p_partkey = ps_partkey and p_brand <> 'Brand#45' and p_type not like 'MEDIUM POLISHED%'
      and p_size in (49, 14, 23, 45, 19, 3, 36, 9)
      and ps_suppkey not in (select s_suppkey from supplier where s_comment like '%Customer%Complaints%')
    group by p_brand, p_type, p_size order by supplier_cnt desc, p_brand, p_type, p_size`,

  q17: `select sum(l_extendedprice) / 7.0 avg_yearly from lineitem, part
    where p_partkey = l_partkey and p_brand = 'Brand#23' and p_container = 'MED BOX'
      and l_quantity < (select 0.2 * avg(l_quantity) from lineitem where l_partkey = p_partkey)`,

  q18: `select c_name, c_custkey, o_orderkey, o_orderdate, o_totalprice, sum(l_quantity) quantity
    from customer, orders, lineitem
    where o_orderkey in (select l_orderkey from lineitem group by l_orderkey having sum(l_quantity) > 300)
      and c_custkey = o_custkey and o_orderkey = l_orderkey
    group by c_name, c_custkey, o_orderkey, o_orderdate, o_totalprice
    order by o_totalprice desc, o_orderdate, o_orderkey limit 100`,

  q19: `select sum(${REVENUE}) revenue from lineitem, part
    where ${smallOrder(12, 'SM', ['CASE', 'BOX', 'PACK', 'PKG'], 1, 5)}
      or ${smallOrder(23, 'MED', ['BAG', 'BOX', 'PKG', 'PACK'], 10, 10)}
      or ${smallOrder(34, 'LG', ['CASE', 'BOX', 'PACK', 'PKG'], 20, 15)}`,

  q20: `select s_name, s_address from supplier, nation
    where s_suppkey in (
        select ps_suppkey from partsupp
        where ps_partkey in (select p_partkey from part where p_name like 'forest%')
          and ps_availqty > (
            select 0.5 * sum(l_quantity) from lineitem
            where l_partkey = ps_partkey and l_suppkey = ps_suppkey and ${within('l_shipdate', '1994-01-01', '1 year')}))
      and s_nationkey = n_nationkey and n_name = 'CANADA'
    order by s_name`,

  q21: `select s_name, count(*) numwait from supplier, lineitem l1, orders, nation
    where s_suppkey = l1.l_suppkey and o_orderkey = l1.l_orderkey and o_orderstatus = 'F'
      and l1.l_receiptdate > l1.l_commitdate
      and exists (select * from lineitem l2 where l2.l_orderkey = l1.l_orderkey and l2.l_suppkey <> l1.l_suppkey)
      and not exists (
        select * from lineitem l3
        where l3.l_orderkey = l1.l_orderkey and l3.l_suppkey <> l1.l_suppkey and l3.l_receiptdate > l3.l_commitdate)
      and s_nationkey = n_nationkey and n_name = 'SAUDI ARABIA'
    group by s_name order by numwait desc, s_name limit 100`,

  q22: `select cntrycode, count(*) numcust, sum(c_acctbal) totacctbal
    from (
      select substring(c_phone, 1, 2) cntrycode, c_acctbal from customer
      where ${IN_SEVEN_COUNTRIES}
        and c_acctbal > (select avg(c_acctbal) from customer where c_acctbal > 0.00 and ${IN_SEVEN_COUNTRIES})
        and not exists (select * from orders where o_custkey = c_custkey)) custsale
    group by cntrycode order by cntrycode`,
};
