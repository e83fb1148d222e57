"""Layouts of public schemas, with made-up rows."""

import csv
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from random import Random
from uuid import UUID


@dataclass(frozen=True)
class Layout:
    name: str
    columns: list[str]  # also given where the file has no header
    row: Callable[[Random, int], list]
    ends: list[tuple[str, str]]  # every fair (source, target), likeliest first; [] if no graph
    two_sided: bool = False  # the likeliest ends are two kinds of thing
    header: bool = True
    separator: str = ","

    def rows(self, count=400, seed=0) -> list[list]:
        r = Random(f"{self.name} {seed}")
        return [self.row(r, i) for i in range(count)]

    def write(self, path, count=400, seed=0) -> Path:
        with Path(path).open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file, delimiter=self.separator, lineterminator="\n")
            if self.header:
                writer.writerow(self.columns)
            writer.writerows(self.rows(count, seed))
        return Path(path)


def layout(name, columns, row, ends, **options):
    """Columns are written "a,b,c" and ends "a>b,a>c"."""
    pairs = [tuple(pair.split(">")) for pair in ends.split(",") if pair]
    return Layout(name, columns.split(","), row, pairs, **options)


def skew(r, n):
    """One of 0 to n - 1, the low ones far more often."""
    return int(n * r.random() ** 2.5)


def two(r, n):
    """Two different skewed picks."""
    a, b = skew(r, n), skew(r, n - 1)
    return a, b + (b >= a)


def pick(r, choices):
    options = choices.split("|")
    return options[skew(r, len(options))]


def money(r, scale=3.0):
    return round(r.lognormvariate(scale, 1.1), 2)


def thirds(r, total):
    return [*map(r.choices(range(3), k=total).count, range(3))]


def when(seconds, spelling="%Y-%m-%d %H:%M:%S"):
    """A time after the start of March 2023. A "~" drops the leading zero of what follows."""
    text = (datetime(2023, 3, 1) + timedelta(seconds=seconds)).strftime(spelling)
    return text.replace("~0", "").replace("~", "")


# The rest give the same value for the same key, so that a thing keeps its id and its name.
def num(key, low, high):
    return Random(f"{key} {low}").randint(low, high)


def code(key, size, letters="0123456789abcdef"):
    return "".join(Random(f"{key} {size}").choices(letters, k=size))


def word(key):
    return "".join(map(str.__add__, code(key, 3, "bdfgklmnprstv"), code(key, 4, "aeiou")))


def title(key):
    return word(key).title()


def ip(key, network="10.0"):
    return f"{network}.{num(key, 0, 7)}.{num(key, 2, 254)}"


def place(key):
    return num(key, 40650000, 40850000) / 1e6, num(key, -74020000, -73900000) / 1e6


def airport(key):
    return 10135 + key * 71, code(key, 3, CAPS), f"{title(key)}, {code(key % 25, 2, CAPS)}"


def country(key):
    return 4 + key * 8, code(key, 3, CAPS), title(key)


CAPS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
DAY, EPOCH = 86400, 1677628800
ISO, DATE = "%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%d"

# fmt: off
LAYOUTS = [
    # Calls and mail
    layout("asterisk_cdr",
        "accountcode,src,dst,dcontext,clid,channel,dstchannel,lastapp,lastdata,start,answer,end,"
        "duration,billsec,disposition,amaflags,uniqueid,userfield",
        lambda r, i: [None, a := 2001 + (p := two(r, 90))[0], b := 2001 + p[1], "from-internal",
            f'"{title(a)}" <{a}>', f"SIP/{a}-{2 * i:08x}", f"SIP/{b}-{2 * i + 1:08x}", "Dial",
            f"SIP/{b},30", when(t := i * 200 + r.randrange(200)),
            when(t + (ring := r.randint(2, 20))) if (s := skew(r, 900)) > 15 else None,
            when(t + (d := ring + s if s > 15 else 30)), d, s if s > 15 else 0,
            "ANSWERED" if s > 15 else "NO ANSWER", "DOCUMENTATION", f"{EPOCH + t}.{2 * i}", None],
        "src>dst", header=False),
    layout("copenhagen_calls", "timestamp,caller,callee,duration",
        lambda r, i: [i * 650 + r.randrange(650), *(k * 37 % 853 for k in two(r, 200)),
            -1 if r.random() < 0.1 else skew(r, 900)],
        "caller>callee"),
    layout("exchange_message_trace",
        "MessageTraceId,Received,SenderAddress,RecipientAddress,Subject,Status,ToIP,FromIP,Size",
        lambda r, i: [str(UUID(code(i, 32))), when(i * 311, ISO),
            *(f"{word(k)}@example.com" for k in two(r, 120)),
            f"{pick(r, '|RE: |FW: ')}{title(skew(r, 300))} {pick(r, 'update|invoice|notes')}",
            pick(r, "Delivered|Delivered|Delivered|Expanded|Failed"),
            ip(skew(r, 4)) if r.random() < 0.2 else None, ip(skew(r, 15)), int(money(r, 10.5))],
        "SenderAddress>RecipientAddress"),
    # Trade
    layout("un_comtrade",
        "typeCode,freqCode,refPeriodId,refYear,refMonth,period,reporterCode,reporterISO,"
        "reporterDesc,flowCode,flowDesc,partnerCode,partnerISO,partnerDesc,partner2Code,"
        "partner2ISO,partner2Desc,classificationCode,classificationSearchCode,"
        "isOriginalClassification,cmdCode,cmdDesc,aggrLevel,isLeaf,customsCode,customsDesc,"
        "mosCode,motCode,motDesc,qtyUnitCode,qtyUnitAbbr,qty,isQtyEstimated,altQtyUnitCode,"
        "altQtyUnitAbbr,altQty,isAltQtyEstimated,netWgt,isNetWgtEstimated,grossWgt,"
        "isGrossWgtEstimated,cifvalue,fobvalue,primaryValue,legacyEstimationFlag,isReported,"
        "isAggregate",
        lambda r, i: ["C", "A", (y := 2019 + i % 4) * 10000 + 101, y, 52, y,
            *country((p := two(r, 100))[0]), "X", "Export", *country(p[1]), 0, "W00", "World",
            "H5", "HS", "true", c := 1001 + skew(r, 8), f"Cereals; {word(c)}", 4, "false", "C00",
            "TOTAL CPC", 0, 0, "TOTAL MOT", 8, "kg", q := money(r, 11), "false", 8, "kg", q,
            "false", q, pick(r, "false|true"), 0, "false", None, v := money(r, 12), v, 0, "false",
            "true"],
        "reporterISO>partnerISO,reporterDesc>partnerDesc,reporterCode>partnerCode"),
    layout("baci", "t,i,j,k,v,q",
        lambda r, i: [2022, *(country(k)[0] for k in two(r, 110)),
            f"{num(skew(r, 300), 10121, 970600):06}", money(r),
            "NA" if r.random() < 0.04 else money(r, 1)],
        "i>j"),
    layout("nepse_floorsheet", "SN,Contract No.,Stock Symbol,Buyer,Seller,Quantity,Rate,Amount",
        lambda r, i: [i + 1, 2023030101000001 + i, code(s := skew(r, 70), 4, CAPS),
            1 + skew(r, 58), 1 + skew(r, 58), q := 10 + 10 * skew(r, 90),
            rate := num(s, 150, 1400) + r.randrange(60) / 10, f"{q * rate:,.2f}"],
        "Seller>Buyer,Buyer>Seller"),
    # Citations and links
    layout("opencitations_coci", "oci,citing,cited,creation,timespan,journal_sc,author_sc",
        lambda r, i: [f"020{num(a := 500 + i // 6, 10**19, 10**20)}-"
            f"020{num(b := skew(r, a), 10**19, 10**20)}",
            *(f"10.{1000 + k % 17}/{word(k % 40)}.{num(k, 10000, 99999)}" for k in (a, b)),
            when(a * DAY, (DATE, "%Y-%m", "%Y")[a % 3]), f"P{skew(r, 25)}Y{r.randrange(12)}M",
            pick(r, "no|no|yes"), pick(r, "no|no|no|yes")],
        "citing>cited"),
    layout("patentsview_citations",
        "patent_id,citation_sequence,citation_patent_id,citation_date,record_name,wipo_kind,"
        "citation_category",
        lambda r, i: [10000000 + i // 8, i % 8,
            f"D{600000 + k}" if (k := skew(r, 900)) % 20 == 19 else num(k, 4000000, 9999999),
            when(-num(k, 2000, 15000) * DAY, "%Y-%m-01"), f"{title(k)} et al.",
            ("A", "B1", "B2")[k % 3], pick(r, "cited by applicant|cited by examiner|")],
        "patent_id>citation_patent_id"),
    layout("wikipedia_clickstream", "prev,curr,type,n",
        lambda r, i: [pick(r, "other-search|other-empty|other-internal") if (out := i % 3 == 0)
            else f"{title(k := skew(r, 250))}_{word(-k)}", f"{title(k := i // 4)}_{word(-k)}",
            "external" if out else pick(r, "link|link|link|other"), 10 + int(money(r))],
        "prev>curr", header=False, separator="\t"),
    layout("stackexchange_post_links", "Id,CreationDate,PostId,RelatedPostId,LinkTypeId",
        lambda r, i: [1200 + i * 37 + r.randrange(37),
            when(i * 7013.417, "%Y-%m-%dT%H:%M:%S.%f")[:-3],
            (k := 300 + i - skew(r, 40)) * 13, skew(r, k) * 13 + 13, int(pick(r, "1|1|3"))],
        "PostId>RelatedPostId"),
    layout("reddit_hyperlinks",
        "SOURCE_SUBREDDIT,TARGET_SUBREDDIT,POST_ID,TIMESTAMP,LINK_SENTIMENT,PROPERTIES",
        lambda r, i: [*map(word, two(r, 250)), code(i * 5 // 6, 6, CAPS.lower() + "0123456789"),
            when(i * 5 // 6 * 1733), 1 if r.random() < 0.9 else -1,
            ",".join(str(round(r.random() ** 4, 4)) for _ in range(86))],
        "SOURCE_SUBREDDIT>TARGET_SUBREDDIT", separator="\t"),
    layout("libraries_io_dependencies",
        "ID,Platform,Project Name,Project ID,Version Number,Version ID,Dependency Name,"
        "Dependency Platform,Dependency Kind,Optional Dependency,Dependency Requirements,"
        "Dependency Project ID",
        lambda r, i: [i + 1, "NPM", word(a := i // 10), 5000 + a * 7, f"{a % 4}.{i // 5 % 6}.0",
            90000 + i // 5, word(b := skew(r, 200)), "NPM", pick(r, "runtime|Development"),
            "false", f"^{b % 5}.{skew(r, 12)}.0", 5000 + b * 7 if b % 23 != 22 else None],
        "Project Name>Dependency Name,Project ID>Dependency Project ID"),
    # Network flows
    layout("ctu13_netflow",
        "StartTime,Dur,Proto,SrcAddr,Sport,Dir,DstAddr,Dport,State,sTos,dTos,TotPkts,TotBytes,"
        "SrcBytes,Label",
        lambda r, i: [when(i + r.random(), "%Y/%m/%d %H:%M:%S.%f"), round(r.expovariate(0.2), 6),
            pick(r, "udp|tcp"), ip(skew(r, 80)), r.randint(1024, 65535), pick(r, "  <->|   ->"),
            ip(skew(r, 150)), int(pick(r, "53|80|443|13363|25")), pick(r, "CON|FSPA_FSPA|INT|S_"),
            0, 0 if r.random() < 0.9 else None, n := 1 + skew(r, 90),
            size := n * r.randint(60, 1400), int(size * r.random()),
            pick(r, "flow=Background|flow=Background-Established|flow=From-Botnet")],
        "SrcAddr>DstAddr"),
    layout("zeek_conn",
        "ts,uid,id.orig_h,id.orig_p,id.resp_h,id.resp_p,proto,service,duration,orig_bytes,"
        "resp_bytes,conn_state,local_orig,local_resp,missed_bytes,history,orig_pkts,"
        "orig_ip_bytes,resp_pkts,resp_ip_bytes,tunnel_parents",
        lambda r, i: [f"{EPOCH + i + r.random():.6f}", "C" + code(i, 17, CAPS + CAPS.lower()),
            ip(skew(r, 40), "192.168"), r.randint(32768, 60999), ip(skew(r, 160)),
            *r.choice([(443, "tcp", "ssl"), (53, "udp", "dns"), (80, "tcp", "http"),
                (445, "tcp", "-")]),
            round(r.expovariate(0.5), 6) if (ok := r.random() < 0.85) else "-",
            (a := int(money(r, 6)) * ok) or "-", (b := int(money(r, 8)) * ok) or "-",
            "SF" if ok else "S0", "T", "F", 0, "ShADadFf" if ok else "S", n := 1 + a // 200,
            a + 40 * n, m := -(-b // 900), b + 40 * m, "-"],
        "id.orig_h>id.resp_h", separator="\t"),
    layout("vpc_flow_logs",
        "version,account-id,interface-id,srcaddr,dstaddr,srcport,dstport,protocol,packets,bytes,"
        "start,end,action,log-status",
        lambda r, i: [2, 123456789012, "eni-" + code(min(p := two(r, 90)) % 8, 17), *map(ip, p),
            *r.sample([int(pick(r, "443|22|5432|80")), r.randint(32768, 60999)], 2),
            int(pick(r, "6|6|6|17")), n := 1 + skew(r, 200), n * r.randint(40, 1400),
            t := EPOCH + i * 3, t + r.randint(1, 60), pick(r, "ACCEPT|ACCEPT|REJECT"), "OK"],
        "srcaddr>dstaddr", header=False, separator=" "),
    # Trips, roads and moves
    layout("nyc_yellow_taxi",
        "VendorID,tpep_pickup_datetime,tpep_dropoff_datetime,passenger_count,trip_distance,"
        "RatecodeID,store_and_fwd_flag,PULocationID,DOLocationID,payment_type,fare_amount,extra,"
        "mta_tax,tip_amount,tolls_amount,improvement_surcharge,total_amount,congestion_surcharge",
        lambda r, i: [r.randint(1, 2), when(t := i * 40 + r.randrange(900)),
            when(t + 120 + int((d := money(r, 0.5)) * 240)),
            1 + skew(r, 5) if r.random() < 0.97 else None, d, int(pick(r, "1|1|1|1|2")), "N",
            num(skew(r, 70), 1, 263), num(skew(r, 130), 1, 263), 1 + skew(r, 2),
            fare := round(3 + 3.5 * d, 1), extra := r.choice([0, 0.5, 1]), 0.5,
            tip := round(fare * r.choice([0, 0.2, 0.25]), 2), toll := 6.55 * (d > 9), 0.3,
            round(fare + extra + tip + toll + 3.3, 2), 2.5],
        "PULocationID>DOLocationID"),
    layout("citibike_trips",
        "ride_id,rideable_type,started_at,ended_at,start_station_name,start_station_id,"
        "end_station_name,end_station_id,start_lat,start_lng,end_lat,end_lng,member_casual",
        lambda r, i: [code(i, 16).upper(), pick(r, "classic_bike|electric_bike"),
            when(t := r.randrange(30 * DAY)), when(t + 90 + skew(r, 2400)),
            f"W {(a := skew(r, 150)) + 1} St & {title(a % 9)} Ave", f"{5000 + a * 17.03:.2f}",
            f"W {b + 1} St & {title(b % 9)} Ave" if (b := skew(r, 156)) < 150 else None,
            f"{5000 + b * 17.03:.2f}" if b < 150 else None, *place(a), *place(b),
            pick(r, "member|casual")],
        "start_station_id>end_station_id,start_station_name>end_station_name"),
    layout("bts_on_time",  # a download of chosen fields
        "FL_DATE,OP_UNIQUE_CARRIER,TAIL_NUM,OP_CARRIER_FL_NUM,ORIGIN_AIRPORT_ID,ORIGIN,"
        "ORIGIN_CITY_NAME,DEST_AIRPORT_ID,DEST,DEST_CITY_NAME,CRS_DEP_TIME,DEP_DELAY,ARR_DELAY,"
        "CANCELLED,AIR_TIME,DISTANCE",
        lambda r, i: [when(i // 40 * DAY, "~%m/~%d/%Y 12:00:00 AM"), pick(r, "WN|DL|AA|UA|B6"),
            f"N{r.randint(100, 399)}{pick(r, 'AA|DN|UA')}", r.randint(1, 5999),
            *airport((p := two(r, 70))[0]), *airport(p[1]),
            f"{r.randint(5, 23):02}{r.randrange(0, 60, 5):02}",
            late := skew(r, 120) - 8.0 if (flew := r.random() < 0.97) else None,
            late + r.randint(-15, 15) if flew else None, float(not flew),
            num(sorted(p), 150, 2600) // 8 + r.randint(10, 30) if flew else None,
            float(num(sorted(p), 150, 2600))],
        "ORIGIN>DEST,ORIGIN_AIRPORT_ID>DEST_AIRPORT_ID,ORIGIN_CITY_NAME>DEST_CITY_NAME"),
    layout("gtfs_transfers", "from_stop_id,to_stop_id,transfer_type,min_transfer_time",
        lambda r, i: [*(f"{'1ADR'[k % 4]}{k // 4:02}" for k in (i // 2, i // 2 + skew(r, 30))),
            kind := int(pick(r, "2|2|2|0|1")), r.choice([0, 90, 180, 300]) if kind == 2 else None],
        "from_stop_id>to_stop_id"),
    layout("osmnx_road_edges", "u,v,key,osmid,name,highway,maxspeed,oneway,length,geometry",
        lambda r, i: [42420000 + 13 * (a := i // 3),
            42420000 + 13 * (b := a + (1, 12, 13)[i % 3]), 0, num(i // 5, 5000000, 900000000),
            f"{title(i // 15)} Street" if r.random() < 0.9 else None,
            pick(r, "residential|tertiary|secondary|primary"), pick(r, "|25 mph|35 mph"),
            pick(r, "False|True"), round(r.uniform(15, 400), 3),
            "LINESTRING ({1} {0}, {3} {2})".format(*place(a), *place(b))],
        "u>v"),
    layout("lodes_od",
        "w_geocode,h_geocode,S000,SA01,SA02,SA03,SE01,SE02,SE03,SI01,SI02,SI03,createdate",
        lambda r, i: [*(f"06001{400100 + k // 9 * 100}{1000 + k % 9}"
            for k in (i // 8, skew(r, 600))), n := 1 + skew(r, 4),
            *thirds(r, n), *thirds(r, n), *thirds(r, n), 20230321],
        "h_geocode>w_geocode,w_geocode>h_geocode"),
    layout("irs_county_outflow",  # a county takes two columns, so only the states make a pair
        "y1_statefips,y1_countyfips,y2_statefips,y2_countyfips,y2_state,y2_countyname,n1,n2,agi",
        lambda r, i: [f"{(a := 1 + i // 24 % 56):02}", f"{1 + i // 6 % 4 * 2:03}",
            f"{(b := a if r.random() < 0.4 else r.randint(1, 56)):02}",
            f"{(c := 1 + 2 * skew(r, 60)):03}", code(b, 2, CAPS), f"{title((b, c))} County",
            n := 20 + int(money(r)), int(n * r.uniform(1.4, 2.3)), n * r.randint(35, 110)],
        "y1_statefips>y2_statefips"),
    # Orders
    layout("northwind_order_details", "OrderID,ProductID,UnitPrice,Quantity,Discount",
        lambda r, i: [10248 + i * 2 // 5, k := 1 + (skew(r, 25) * 3 + i % 3),
            num(k, 25, 900) / 10, 1 + skew(r, 100), float(pick(r, "0|0|0.05|0.1|0.15|0.25"))],
        "OrderID>ProductID,ProductID>OrderID", two_sided=True),
    layout("online_retail",
        "InvoiceNo,StockCode,Description,Quantity,InvoiceDate,UnitPrice,CustomerID,Country",
        lambda r, i: [f"{'C' * (back := (o := i // 6) % 19 == 18)}{540000 + o}",
            f"{21000 + (k := skew(r, 300)) * 7}{'B' * (k % 6 == 5)}",
            f"{word(k)} {word(k % 20)} holder".upper(), (1 + skew(r, 48)) * (-1 if back else 1),
            when(30000 + o * 780, "~%m/~%d/%Y ~%H:%M"), num(k, 29, 1295) / 100,
            None if (c := skew(Random(o), 80)) % 7 == 3 else 12346 + c * 61,
            pick(Random(c), "United Kingdom|United Kingdom|United Kingdom|France|EIRE")],
        "CustomerID>StockCode,InvoiceNo>StockCode,CustomerID>Description,InvoiceNo>Description",
        two_sided=True),
    layout("instacart_order_products", "order_id,product_id,add_to_cart_order,reordered",
        lambda r, i: [2 + i // 20 * 2 + (second := i % 20 >= (cut := num(i // 20, 1, 19))),
            num(skew(r, 700), 1, 49688), 1 + i % 20 - cut * second, int(r.random() < 0.6)],
        "order_id>product_id,product_id>order_id", two_sided=True),
    # Money
    layout("ibm_aml",  # the source has "Account" twice; the second is spelled as pandas does
        "Timestamp,From Bank,Account,To Bank,Account.1,Amount Received,Receiving Currency,"
        "Amount Paid,Payment Currency,Payment Format,Is Laundering",
        lambda r, i: [when(r.randrange(DAY), "%Y/%m/%d %H:%M"),
            *(x for k in two(r, 300) for x in (f"0{num(k % 30, 1, 3500)}",
                f"80{code(k, 6).upper()}0")),
            *[money(r, 7), pick(r, "US Dollar|Euro|Yuan|Rupee")] * 2,
            pick(r, "Cheque|Credit Card|ACH|Cash|Wire"), int(r.random() < 0.01)],
        "Account>Account.1,From Bank>To Bank"),
    layout("amlsim_transactions",
        "tran_id,orig_acct,bene_acct,tx_type,base_amt,tran_timestamp,is_sar,alert_id",
        lambda r, i: [i + 1, *(num(k, 0, 9999) for k in two(r, 250)), "TRANSFER", money(r, 5.5),
            when(i // 25 * DAY, ISO), str(sar := r.random() < 0.03), skew(r, 20) if sar else -1],
        "orig_acct>bene_acct"),
    layout("ethereum_transactions",
        "hash,nonce,block_hash,block_number,transaction_index,from_address,to_address,value,gas,"
        "gas_price,input,block_timestamp",
        lambda r, i: ["0x" + code(i, 64), num(a := skew(r, 300), 0, 4000) + i // 9,
            "0x" + code(-1 - i // 60, 64), 16730000 + i // 60, i % 60, "0x" + code(a, 40),
            "0x" + code(skew(r, 200), 40) if r.random() < 0.98 else None,
            0 if (call := r.random() < 0.5) else int(money(r) * 100) * 10**15,
            r.randint(45000, 400000) if call else 21000, r.randint(18 * 10**9, 60 * 10**9),
            "0xa9059cbb" + code(i, 128) if call else "0x", EPOCH + i // 60 * 12],
        "from_address>to_address"),
    layout("paypal_activity",  # a download of chosen fields
        "Date,Time,TimeZone,Name,Type,Status,Currency,Gross,Fee,Net,From Email Address,"
        "To Email Address,Transaction ID,Reference Txn ID",
        lambda r, i: [when(t := i * 9000 + r.randrange(9000), "%m/%d/%Y"), when(t, "%H:%M:%S"),
            "PST", f"{title(k := skew(r, 150))} {title(-k - 1)}",
            pick(r, "Express Checkout Payment|General Payment|Website Payment"),
            pick(r, "Completed|Completed|Completed|Pending"), "USD",
            f"{(g := money(r, 4.5) * (way := r.choice([1, 1, -1]))):,.2f}",
            f"{(fee := -round(0.3 + g * 0.029, 2) if g > 0 else 0):.2f}", f"{g + fee:,.2f}",
            *[f"{word(k)}@example.net", "shop@example.com"][::way], code(i, 17, CAPS + "123456789"),
            code(skew(r, i + 1), 17, CAPS + "123456789") if r.random() < 0.08 else None],
        "From Email Address>To Email Address"),
    # People, companies, teams and drugs
    layout("oracle_hr_employees",
        "EMPLOYEE_ID,FIRST_NAME,LAST_NAME,EMAIL,PHONE_NUMBER,HIRE_DATE,JOB_ID,SALARY,"
        "COMMISSION_PCT,MANAGER_ID,DEPARTMENT_ID",
        lambda r, i: [100 + i, first := title(skew(r, 200)), last := title(-i - 1),
            (first[0] + last).upper(), f"515.555.{i:04}",
            when(-r.randrange(6000) * DAY, "%d-%b-%y").upper(),
            job := pick(r, "SA_REP|ST_CLERK|SH_CLERK|IT_PROG|FI_ACCOUNT|SA_MAN"),
            2100 + 100 * skew(r, 150), r.randint(2, 8) / 20 if job[:2] == "SA" else None,
            100 + (boss := r.randrange(1 + i // 5)) if i else None,
            10 + 10 * (boss % 11) if i else 90],
        "EMPLOYEE_ID>MANAGER_ID,MANAGER_ID>EMPLOYEE_ID"),
    layout("icij_relationships",
        "node_id_start,node_id_end,rel_type,link,status,start_date,end_date,sourceID",
        lambda r, i: [(10000001 + skew(r, 300), 11000001 + skew(r, 30), 12000001 + i)[
            k := r.choice([0, 1, 2, 2])], (10000001 if k else 14000001) + r.randrange(300),
            ("registered_address", "intermediary_of", "officer_of")[k],
            ("registered address", "intermediary of", pick(r, "shareholder of|director of"))[k],
            None, *(when(-r.randint(*days) * DAY, "%d-%b-%Y").upper() if r.random() < 0.3
                else None for days in ((5000, 9000), (2600, 5000))),
            pick(r, "Panama Papers|Bahamas Leaks|Offshore Leaks")],
        "node_id_start>node_id_end"),
    layout("international_football",
        "date,home_team,away_team,home_score,away_score,tournament,city,country,neutral",
        lambda r, i: [when(i // 3 * 4 * DAY, DATE), *map(title, p := r.sample(range(70), 2)),
            skew(r, 7), skew(r, 5), pick(r, "Friendly|FIFA World Cup qualification|Gold Cup"),
            title((host := p[0] if r.random() < 0.75 else r.randrange(70), skew(r, 3))),
            title(host), str(host not in p).upper()],
        "home_team>away_team,away_team>home_team"),
    layout("dgidb_interactions",
        "gene_name,gene_claim_name,entrez_id,interaction_claim_source,interaction_types,"
        "drug_claim_name,drug_claim_primary_name,drug_name,drug_concept_id,"
        "interaction_group_score,PMIDs",
        lambda r, i: [gene := f"{code(g := skew(r, 140), 3, CAPS)}{1 + g % 9}",
            gene if r.random() < 0.7 else f"P{num(g, 10000, 99999)}", num(g, 1, 60000),
            pick(r, "DTC|ChemblInteractions|TTD|PharmGKB"), pick(r, "|inhibitor|agonist|blocker"),
            r.choice([drug := word(d := skew(r, 400)) + "nib", f"DB{d:05}"]), drug.title(),
            *([drug.upper(), f"chembl:CHEMBL{num(d, 1, 4000000)}", money(r, -0.5)]
                if d % 11 != 10 else [None] * 3),
            ",".join(str(r.randint(10**7, 3 * 10**7)) for _ in range(skew(r, 4))) or None],
        "drug_name>gene_name,gene_name>drug_name,drug_concept_id>entrez_id,"
        "entrez_id>drug_concept_id,drug_claim_primary_name>gene_name,"
        "gene_name>drug_claim_primary_name,drug_concept_id>gene_name,gene_name>drug_concept_id,"
        "drug_name>entrez_id,entrez_id>drug_name", two_sided=True, separator="\t"),
    # No graph
    layout("northwind_customers",
        "CustomerID,CompanyName,ContactName,ContactTitle,Address,City,Region,PostalCode,Country,"
        "Phone,Fax",
        lambda r, i: [code(i, 5, CAPS), f"{title(i)} {pick(r, 'Markets|Foods|Delikatessen')}",
            f"{title(skew(r, 90))} {title(-i)}", pick(r, "Owner|Sales Agent|Marketing Manager"),
            f"{r.randint(1, 999)} {title(r.random())} St.", title(c := 900 + skew(r, 150)),
            code(c, 2, CAPS) if c % 3 == 0 else None, f"{num(c, 1000, 99000) + skew(r, 50):05}",
            title(-1000 - c % 21), f"({num(c, 200, 999)}) 555-{i:04}",
            f"({num(c, 200, 999)}) 555-{i + 5000:04}" if r.random() < 0.7 else None],
        ""),
    layout("intel_lab_sensors", "date,time,epoch,moteid,temperature,humidity,light,voltage",
        lambda r, i: [when(t := i // 20 * 31 + r.random(), DATE), when(t, "%H:%M:%S.%f"),
            2 + i // 20, 1 + i % 20, round(r.gauss(21, 2), 4), round(r.gauss(38, 4), 4),
            round(0.92 * skew(r, 600), 2), round(2.6 + r.randrange(12) * 0.01154, 5)],
        "", header=False, separator=" "),
    layout("binance_klines",
        "open_time,open,high,low,close,volume,close_time,quote_volume,count,taker_buy_volume,"
        "taker_buy_quote_volume,ignore",
        lambda r, i: [t := (EPOCH + i * 60) * 1000, a := num(i, 231000, 232000) / 10,
            round(max(a, b := num(i + 1, 231000, 232000) / 10) + money(r, 1), 1),
            round(min(a, b) - money(r, 1), 1), b, v := money(r, 5), t + 59999, round(v * a, 2),
            int(v * r.uniform(8, 14)), w := round(v * r.random(), 3), round(w * a, 2), 0],
        ""),
]
# fmt: on
