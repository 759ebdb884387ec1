// Python's own library, as far as it has counterparts, in the notation of signature.ts.
import { type Counterpart, readCounterparts } from "./signature.ts";

const sameIn = (owner: string, module: string, names: string, rest: string): string =>
  names.split(" ").map((name) => `${module}.${name}>${owner}.${name}${rest}`).join("\n");

const onPattern = (names: string, result: string): string =>
  names.split(" ").map((name) =>
    `re.${name}(pattern string flags!=0) ${result} = new py.Pattern($0, $2).${name}($1)`
  ).join("\n");

const JSON_STYLE = "indent! sort_keys:flag! ensure_ascii:flag!";
const CSV_STYLE = "delimiter? lineterminator?";

/** Built-in functions that depend on their arguments' types are in write/builtins.ts. */
export const STANDARD: ReadonlyMap<string, Counterpart> = readCounterparts(`
math.pi>Math.PI|math.e>Math.E|math.inf>Infinity|math.nan>NaN float; math.tau float = (2 * Math.PI)
${
  sameIn(
    "Math",
    "math",
    "sin cos tan asin acos atan sinh cosh tanh exp sqrt log2 log10 cbrt",
    "(x:number) float",
  )
}
${sameIn("Math", "math", "floor ceil trunc", "(x:number) int")}
${sameIn("Math", "math", "atan2 pow", "(y:number x:number) float")}
math.fabs>Math.abs(x:number) float; math.hypot>Math.hypot(*values) float; math.log>py.log(x base!) float
math.isnan>Number.isNaN|math.isfinite>Number.isFinite|math.isinf>py.isinf(x) bool
${sameIn("py", "math", "radians degrees", "(x:number) float")}
${sameIn("py", "math", "copysign fmod remainder dist", "(x y) float")}
math.isclose>py.isclose(a b rel_tol! abs_tol!) bool; math.gcd>py.gcd(a b) int
math.prod>py.prod(values) number; math.fsum>py.sum(values) float
${sameIn("py", "statistics", "mean median", "(data) number")}
${sameIn("py", "statistics", "stdev pstdev variance pvariance", "(data) float")}
statistics.fmean>py.mean(data) float; statistics.StatisticsError>py.ValueError(*args) py.Exception
random.random>py.uniform() float; random.uniform>py.uniform(a b) float; random.randint>py.randint(a b) int
random.choice>py.choice(seq) any; random.shuffle>py.shuffle(x) none; random.sample>py.sample(population k) any[]
random.gauss>py.gauss(mu! sigma!) float; random.randrange(start stop! step!) int = py.choice(py.range($all))
statistics.mode>py.mode(data) any; math.isqrt(n:number) int = Math.floor(Math.sqrt($0))
math.factorial(n:number) int = py.prod(py.range(1, $0 + 1)); sys.exit>py.exit(*status) none

builtins.open>py.File(file mode:textMode! buffering- encoding- errors# newline!) py.File
csv.writer>py.CsvWriter(csvfile ${CSV_STYLE}) py.CsvWriter; csv.DictWriter>py.CsvDictWriter(f fieldnames ${CSV_STYLE}) py.CsvDictWriter
pathlib.Path>py.Path(*parts) py.Path; pathlib.Path.cwd() py.Path = new py.Path(py.abspath())
pathlib.Path.home() py.Path = new py.Path("~").expanduser(); os.getcwd>py.abspath() str; os.sep str = "/"
os.path.join>py.joinPath(*parts) str; os.path.splitext>py.splitext(p) [str,str]
${sameIn("py", "os.path", "basename dirname abspath expanduser", "(path) str")}
os.path.exists(path) bool = new py.Path($0).exists(); os.path.isfile(path) bool = new py.Path($0).isFile()
os.path.isdir(path) bool = new py.Path($0).isDir(); os.remove|os.unlink(path) none = new py.Path($0).unlink()
os.makedirs>py.makedirs(name mode# exist_ok:flag!) none; os.mkdir(path) none = new py.Path($0).mkdir()
os.listdir>py.listdir(path!) str[]; os.replace|os.rename(src dst) any = new py.Path($0).rename($1)

datetime.datetime>py.Datetime(year month day hour! minute! second! microsecond!) py.Datetime
datetime.datetime.now|datetime.datetime.today() py.Datetime = py.Datetime.now()
time.strftime(format) str = py.Datetime.now().strftime($0)
re.compile>py.Pattern(pattern flags!) py.Pattern; re.escape>py.escapePattern(pattern) str
re.I|re.IGNORECASE int = 2; re.M|re.MULTILINE int = 8; re.S|re.DOTALL int = 16; re.X|re.VERBOSE int = 64
${onPattern("search match fullmatch", "py.Match?")}; ${onPattern("findall", "any[]")}; ${
  onPattern("finditer", "py.Match[]")
}
re.sub(pattern repl string count!=0 flags!=0) str = new py.Pattern($0, $4).sub($1, $2, $3)
re.split(pattern string maxsplit!=0 flags!=0) str[] = new py.Pattern($0, $3).split($1, $2)

time.monotonic>py.monotonic|time.time>py.monotonic|time.perf_counter>py.monotonic() float
time.monotonic_ns|time.time_ns|time.perf_counter_ns() int = Math.round(py.monotonic() * 1e9)
asyncio.sleep>py.sleep(delay:number) promise<none>
asyncio.create_task>py.createTask|asyncio.ensure_future>py.createTask(coro:work name!) py.Task
asyncio.gather>py.gather(*coros:workList return_exceptions:flag!) promise<any[]>
asyncio.wait_for>py.within(fut:work timeout!) promise<any>
asyncio.wait>py.wait(fs timeout! return_when!) promise<[set<py.Task>,set<py.Task>]>
asyncio.FIRST_COMPLETED str = "FIRST_COMPLETED"; asyncio.ALL_COMPLETED str = "ALL_COMPLETED"
asyncio.FIRST_EXCEPTION str = "FIRST_EXCEPTION"
asyncio.get_event_loop|asyncio.get_running_loop() EventLoop = undefined
asyncio.iscoroutine>py.isAwaitable|inspect.isawaitable>py.isAwaitable|inspect.iscoroutine>py.isAwaitable(obj) bool
asyncio.Event>py.Event|threading.Event>py.Event() py.Event; asyncio.Queue>py.Queue(maxsize!) py.Queue
asyncio.Lock>py.Lock|threading.Lock>py.Lock|threading.RLock>py.Lock() py.Lock; asyncio.Task>py.Task(coro#) py.Task
asyncio.CancelledError() py.Exception = new #StepCancelledError("The step was cancelled")
asyncio.TimeoutError>py.TimeoutError|asyncio.QueueEmpty>py.QueueEmpty|asyncio.QueueFull>py.QueueFull(*args) py.Exception

logging.getLogger(name-) Logger = undefined; logging.basicConfig(level- format- datefmt-) none = undefined
logging.info(msg *args) none = #info(py.logLine($all)); logging.debug(msg *args) none = #debug(py.logLine($all))
logging.warning(msg *args exc_info-) none = #warn(py.logLine($all)); logging.error|logging.exception(msg *args exc_info-) none = #error(py.logLine($all))
logging.critical(msg *args) none = #error(py.logLine($all))
logging.DEBUG int = 10; logging.INFO int = 20; logging.WARNING int = 30; logging.ERROR int = 40
json.dump>py.writeJson(obj fp ${JSON_STYLE}) none; json.load(fp) any = py.fromJson($0.read())
json.dumps>py.toJson(obj ${JSON_STYLE}) str; json.loads>py.fromJson(s) any; json.JSONDecodeError>py.ValueError(*args) py.Exception
sys.maxsize>Number.MAX_SAFE_INTEGER int; sys.float_info.max>Number.MAX_VALUE|sys.float_info.epsilon>Number.EPSILON float
typing.TYPE_CHECKING>false bool; typing.cast(typ- val) any = ($0 as any)

collections.OrderedDict>py.dict(source!) map<any>; collections.Counter>py.counter(source!) map<int>
collections.defaultdict>py.defaultdict(default_factory:maker!=undefined source!) map<any>
copy.copy>py.copy|copy.deepcopy>py.deepcopy|dataclasses.asdict>py.asdict(x) any
dataclasses.astuple>Object.values(obj) any[]
functools.reduce>py.reduce(function iterable *initial) any
itertools.chain>py.chain|itertools.product>py.product(*iterables) any[]; itertools.pairwise>py.pairwise(iterable) any[]
itertools.chain.from_iterable(iterable) any[] = py.chain(...py.list($0))
itertools.combinations>py.combinations(iterable r) any[]; itertools.permutations>py.permutations(iterable r!) any[]
itertools.count>py.countFrom(start! step!) iter<number>; itertools.cycle>py.cycle(iterable) iter<any>
itertools.islice>py.islice(iterable *bounds) iter<any>; itertools.repeat>py.repeat(object times!) iter<any>
itertools.accumulate>py.accumulate(iterable func!) iter<any>; itertools.takewhile>py.takewhile(predicate iterable) iter<any>
itertools.groupby>py.groupby(iterable key!) [any,any][]
bisect.bisect_left>py.bisectLeft|bisect.bisect_right>py.bisectRight|bisect.bisect>py.bisectRight(a x) int

builtins.divmod>py.divmod(a b) [number,number]; builtins.pow(base exp) number = py.power($all)
builtins.range>py.range(start:number stop:number! step:number!) int[]; builtins.format>py.format(value spec!) str
builtins.id>py.id|builtins.hash>py.hash(obj) int; builtins.callable>py.callable(obj) bool
builtins.hasattr>py.hasattr(obj name) bool; builtins.setattr>py.setattr(obj name value) none
builtins.chr>String.fromCodePoint(i) str; builtins.ord(c) int = $0.codePointAt(0)!
builtins.hex(i) str = py.format($0, "#x"); builtins.bin(i) str = py.format($0, "#b")
builtins.iter>py.iter(iterable) iter<any>; builtins.next>py.next(iterator *default) any
builtins.map>py.map(function *iterables) iter<any>; builtins.filter>py.filter(function iterable) iter<any>
builtins.dict.fromkeys>py.fromKeys(iterable value!) map<any>; builtins.object() any = (Symbol() as any)
builtins.NotImplemented>undefined none; builtins.__name__ str = "module"
${
  sameIn(
    "py",
    "builtins",
    "BaseException Exception KeyboardInterrupt SystemExit ArithmeticError ZeroDivisionError OverflowError AssertionError " +
      "AttributeError ImportError ModuleNotFoundError LookupError IndexError KeyError NameError OSError FileNotFoundError FileExistsError " +
      "ConnectionError PermissionError TimeoutError RuntimeError NotImplementedError StopIteration TypeError ValueError",
    "(*args) py.Exception",
  )
}
builtins.__match_values__>Object.values(obj) any[]; builtins.__match_any__(value) bool = ([$0].length > 0)
builtins.issubclass>py.issubclass(cls parent) bool
asyncio.iscoroutinefunction>py.isAsyncFunction|inspect.iscoroutinefunction>py.isAsyncFunction(func) bool
sys.stdout.flush|sys.stderr.flush() none = undefined
asyncio.Future>py.Future() py.Future
asyncio.shield>py.shield(arg:work) promise<any>
builtins.IOError>py.OSError(*args) py.Exception
`);

const TEXT_METHODS = `
lower>toLowerCase|casefold>toLowerCase|upper>toUpperCase() str; find>indexOf|rfind>lastIndexOf(sub start!) int
ljust>padEnd|rjust>padStart(width fillchar!) str; isnumeric>py.isdigit|isdecimal>py.isdigit() bool
${sameIn("py", "str", "strip lstrip rstrip", "(chars!) str")}
${sameIn("py", "str", "split rsplit", "(sep! maxsplit!) str[]")}
${sameIn("py", "str", "partition rpartition", "(sep) [str,str,str]")}
${sameIn("py", "str", "startswith endswith", "(prefix) bool")}
${sameIn("py", "str", "removeprefix removesuffix join zfill", "(argument) str")}
${sameIn("py", "str", "capitalize title", "() str")}
${sameIn("py", "str", "isdigit isalpha isalnum isspace isupper islower", "() bool")}
splitlines>py.splitlines() str[]; replace>py.replace(old new count!) str; center>py.center(width fillchar!) str
index>py.index(sub start!) int; count>py.count(sub) int
`;

/** `item` and `key` stand for the container's own types. A method of `py` takes its owner first. */
const LIST_METHODS = `
append>push|appendleft>unshift(value:item) none; extend>py.extend(values:items) none; insert>py.insert(index value:item) none
pop>py.pop(*index) item; popleft>py.popleft() item; remove>py.remove(value) none; clear>py.clear() none; reverse() none
index>py.index(value start!) int; count>py.count(value) int; sort>py.sort(key:itemKey! reverse:flag!) none
copy>py.copy() this; rotate>py.rotate(n!) none; maxlen int? = py.getattr($, "maxlen")
`;
const SET_METHODS = `
add(value:item) none; discard>delete(value:item) none; remove>py.remove(value) none; pop>py.pop() item; clear() none
update>py.update(values:items) none; copy>py.copy() this; union>py.union(*others) set<any>
intersection>py.intersection|difference>py.difference(other) this
issubset>py.issubset|issuperset>py.issuperset|isdisjoint>py.isdisjoint(other) bool
`;
const DICT_METHODS = `
get>py.get(key default!) found; setdefault>py.setdefault(key:key default:item!) item; pop>py.pop(key *default) found
keys>py.keys() key[]; values>py.values() item[]; items>py.items() [key,item][]; most_common>py.mostCommon(n!) [key,int][]
update>py.update(other:entries) none; clear>py.clear() none; copy>py.copy() this
`;

const [text, list, set, dict] = [TEXT_METHODS, LIST_METHODS, SET_METHODS, DICT_METHODS]
  .map((table) => readCounterparts(table.replaceAll(/\bstr\./g, "")));

export const BUILT_IN_METHODS: Readonly<Record<string, ReadonlyMap<string, Counterpart>>> = {
  str: text,
  list,
  tuple: list,
  set,
  record: dict,
  map: dict,
  number: readCounterparts("is_integer() bool = Number.isInteger($)"),
};

/** For an owner of unknown kind: one entry for each name, which works for all kinds that have it. */
export const ANY_BUILT_IN_METHOD: ReadonlyMap<string, Counterpart> = new Map([
  ...BUILT_IN_METHODS.number,
  ...text,
  ...set,
  ...dict,
  ...list,
]);
