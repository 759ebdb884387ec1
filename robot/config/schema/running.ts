// The sections that say where and how a project runs.
import { type Field, NOT_NEGATIVE, POSITIVE, REQUIRED } from "../field.ts";
import { BUILT_IN_RUN_CONFIGURATIONS } from "../run_configurations.ts";
import type { ConnectionConfig, RunConfiguration, ServiceConfig } from "../types.ts";

const RESTART_POLICIES = [
  "always",
  "no",
  "on-success",
  "on-failure",
  "on-abnormal",
  "on-abort",
  "on-watchdog",
];

export function readConnection(section: Field): ConnectionConfig {
  const connection = {
    piAddress: section.get("pi_address").text("") || null,
    piPort: section.get("pi_port").number(8421, { min: 1, max: 65535, whole: true }),
    piUser: section.get("pi_user").text("pi"),
    sshPort: section.get("ssh_port").number(0, { min: 1, max: 65535, whole: true }) || null,
    remotePath: section.get("remote_path").text("") || null,
    autoConnect: section.get("auto_connect").boolean(true),
  };
  section.checkKeys({ onlyTypos: true });
  return connection;
}

export function readRunConfigurations(section: Field): Record<string, RunConfiguration> {
  const hidden = section.parent!.get("hidden_run_configurations");
  const own = section.entries().map(readRunConfiguration);
  const taken = [...readTexts(hidden), ...own.map(({ name }) => name)].map((name) => name.toLowerCase());
  const builtIn = BUILT_IN_RUN_CONFIGURATIONS.filter(({ name }) => !taken.includes(name));
  return Object.fromEntries([...structuredClone(builtIn), ...own].map((entry) => [entry.name, entry]));
}

function readRunConfiguration(entry: Field): RunConfiguration {
  const flag = (key: string) => entry.get(key).boolean(false);
  const configuration: RunConfiguration = {
    name: entry.key,
    description: entry.get("description").text(""),
    target: entry.get("target").choice("auto", ["auto", "local", "remote", "simulated"]),
    dev: flag("dev"),
    noCalibrate: flag("no_calibrate"),
    noCheckpoints: flag("no_checkpoints"),
    debug: flag("debug"),
    noCodegen: flag("no_codegen"),
    noSync: flag("no_sync"),
    recordLocalization: flag("record_localization"),
    profile: entry.get("profile").boolean(true),
    recordHz: entry.get("record_hz").number(0, POSITIVE) || null,
    args: readTexts(entry.get("args")),
    env: readEnvironment(entry.get("env")),
  };
  entry.checkKeys({ also: ["name"], onlyTypos: true });
  return configuration;
}

export function readServices(section: Field): Record<string, ServiceConfig> {
  return Object.fromEntries(section.entries().map((entry) => [entry.key, readService(entry)]));
}

function readService(entry: Field): ServiceConfig {
  const command = entry.get("command");
  const service: ServiceConfig = {
    module: entry.get("module").text("") || null,
    command: Array.isArray(command.node?.value) ? readTexts(command) : command.text("") || null,
    user: entry.get("user").text("pi"),
    group: entry.get("group").text("") || null,
    env: readEnvironment(entry.get("env")),
    restart: entry.get("restart").choice("always", RESTART_POLICIES),
    restartS: entry.get("restart_sec").number(1, NOT_NEGATIVE),
    afterSync: entry.get("after_sync").choice("restart_if_changed", [
      "restart_if_changed",
      "restart",
      "leave_running",
    ]),
    watch: entry.get("watch").isGiven ? readTexts(entry.get("watch")) : null,
    // The first release did not start modules, and a project that ran then must not be refused now.
    requiredForRun: entry.get("required_for_run").boolean(command.isGiven),
  };
  entry.checkKeys();
  if (!/^[a-z\d][\w-]{0,63}$/i.test(entry.key)) {
    entry.error(`"${entry.key}" cannot name a service`, {
      fix: 'Use up to 64 letters, digits, "_" and "-", starting with a letter or digit.',
    });
  } else if (Boolean(service.module) === Boolean(service.command?.length)) {
    entry.error(`The service ${entry.key} needs exactly one of "module" and "command"`);
  }
  return service;
}

/** A list of texts, or a single one. */
function readTexts(field: Field): string[] {
  const isSingle = field.isGiven && field.node!.spelling !== undefined;
  return isSingle ? [field.text(REQUIRED)] : field.items().map((item) => item.text(""));
}

function readEnvironment(field: Field): Record<string, string> {
  return Object.fromEntries(field.entries().map((variable) => [variable.key, variable.text("")]));
}
