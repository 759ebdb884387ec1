// What `raccoon doctor` checks on a Wombat. It changes nothing on the board.
import { statOrNull } from "../../host/base/files.ts";
import {
  findLibrary,
  libraryPathOrNull,
  libraryVersion,
  loadLibrary,
  SPI_DEVICE,
} from "../wombat/library.ts";
import { openBoard } from "../wombat/open_board.ts";
import { isRaccoonOs } from "../wombat/raccoon_os.ts";
import { type BoardSurvey, surveyBoard } from "../wombat/survey.ts";
import { LOW_BATTERY_MV } from "../wombat/wombat_io.ts";
import { HardwareLock } from "./supervisor/hardware_lock.ts";
import { type Check, failed, type Finding, ok, warning } from "./doctor.ts";

const KIPR_FIRMWARE = 8;
/** Below this the board's own LED blinks. */
const EMPTY_BATTERY_MV = 5800;
const MOST_GYRO_BIAS_DPS = 10;
const FLASH_FIRMWARE =
  "run `sudo ./wallaby_flash` in /home/kipr/wombat-os/flashFiles, and restart the Wombat";
const RESTORE_FIRMWARE = "A RaccoonOS card leaves its own firmware on the board. " +
  `If one has been in this Wombat, ${FLASH_FIRMWARE}. If the Python raccoon is on this very card, ` +
  "first run `sudo systemctl disable --now stm32_data_reader`.";

export function looksLikeWombat(): boolean {
  return Boolean(
    Deno.env.get("DENKIT_KIPR_LIB") || statOrNull(SPI_DEVICE) || libraryPathOrNull() || isRaccoonOs(),
  );
}

/** A check that depends on one that has failed says nothing. */
export function wombatChecks(): Check[] {
  let library: string | undefined;
  let survey: BoardSurvey | undefined;
  const ofBoard = (name: string, judge: (survey: BoardSurvey) => Finding): Check => ({
    name,
    run: () => survey?.answered ? judge(survey) : undefined,
  });
  return [
    { name: "System", run: checkSystem },
    {
      name: "Library",
      run() {
        const path = findLibrary();
        const version = libraryVersion(loadLibrary(path));
        library = path;
        return ok(`${path}, version ${version ?? "unknown"}`);
      },
    },
    {
      name: "SPI link",
      async run() {
        if (!library) return undefined;
        using lock = new HardwareLock();
        await lock.take();
        return judgeLink(survey = await surveyBoard(openBoard(library)));
      },
    },
    ofBoard("Firmware", judgeFirmware),
    ofBoard("Battery", judgeBattery),
    ofBoard("IMU", judgeImu),
  ];
}

function checkSystem(): Finding {
  const { os, arch } = Deno.build;
  if (os === "linux" && arch === "aarch64") return ok(`64-bit Linux ${Deno.osRelease()}`);
  return warning(`${os} on ${arch}, and a Wombat is 64-bit Linux on aarch64`, "Run this on the robot.");
}

function judgeLink({ answered, usesRegisters }: BoardSurvey): Finding {
  if (answered === 1 && usesRegisters) return ok("the board answers, through its registers");
  if (answered === 1) {
    const detail =
      "the board answers, but this library hides its registers: the gyro is coarser and motors slower";
    return warning(detail, "Install libkipr 1.2.1, as Wombat OS 31 has it.");
  }
  if (answered > 0) {
    return failed(`the board answered only ${Math.round(answered * 100)} % of the time`, RESTORE_FIRMWARE);
  }
  try {
    if (!Deno.env.get("DENKIT_KIPR_LIB")) Deno.openSync(SPI_DEVICE, { read: true, write: true }).close();
    return failed("the board does not answer", `Switch the Wombat off and on. ${RESTORE_FIRMWARE}`);
  } catch (error) {
    return error instanceof Deno.errors.NotFound
      ? failed(`there is no ${SPI_DEVICE}`, "Add the line dtparam=spi=on to /boot/config.txt, and restart.")
      : failed(`this user may not open ${SPI_DEVICE}`, "Run `sudo usermod -aG spi $USER`, and log in again.");
  }
}

function judgeFirmware({ firmwareVersion, imuChanged }: BoardSurvey): Finding {
  if (firmwareVersion !== null && firmwareVersion !== KIPR_FIRMWARE) {
    return failed(
      `version ${firmwareVersion}, and Denkit knows KIPR's version ${KIPR_FIRMWARE}`,
      RESTORE_FIRMWARE,
    );
  }
  const version = firmwareVersion === null
    ? "this library cannot tell its version"
    : `version ${firmwareVersion}`;
  if (imuChanged > 0.2) return ok(version);
  return warning(
    `${version}, but the IMU's readings hardly change: firmware from 2021 renews them once a second`,
    `If \`raccoon monitor\` shows the gyro in jerks as you turn the robot, ${FLASH_FIRMWARE}.`,
  );
}

function judgeBattery({ batteryMv }: BoardSurvey): Finding {
  const volts = `${(batteryMv / 1000).toFixed(2)} V`;
  if (batteryMv >= LOW_BATTERY_MV) return ok(volts);
  const fix = "Charge the battery, or put in another.";
  return batteryMv < EMPTY_BATTERY_MV
    ? failed(`${volts}, which is empty`, fix)
    : warning(`${volts}, which is low`, fix);
}

function judgeImu({ gravityG, hasDefaultImuRanges, upAxis, gyroDps }: BoardSurvey): Finding {
  if (hasDefaultImuRanges) {
    const detail =
      "it is at its default ranges, which Denkit corrects for, but turns above 250 °/s are cut off";
    return warning(detail, "Switch the Wombat off and on.");
  }
  const detail = `${gravityG.toFixed(2)} g, the chip's ${upAxis} is up, the gyro reads ${
    gyroDps.toFixed(1)
  } °/s`;
  const fix = "Keep the robot still and try again. If that does not help, switch the Wombat off and on.";
  if (Math.abs(gravityG - 1) > 0.2) return failed(`${detail}; at rest it must be 1 g`, fix);
  return gyroDps > MOST_GYRO_BIAS_DPS ? warning(detail, fix) : ok(detail);
}
