// A stand-in for KIPR's libkipr and the board behind it. The board's state is the file `<library>.state`,
// which outlives the process, so a test can kill a program and then look at the motors.
// With -DREGISTERS it also exports the library's C++ register access.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

enum { DIGITAL = 3, ANALOG = 11, ACCEL = 30, GYRO = 36, COUNTER = 42, MODE = 58, BRIDGE = 59, DONE = 60 };
enum { STOP = 61, GOAL = 62, DUTY = 70, PULSE = 78, BATTERY = 86, READABLE = 89, POSITION = 137 };
enum { COAST, FORWARD, REVERSE, BRAKE };

// The same fields, in the same order, as FIELDS in standin.ts. Arrays of four go by port.
static struct {
  double is_clock_held, clock_ms, dead_link, transfer_us, update_hz, torn_reads, lost_writes, battery_v, button, digital_bits;
  double analog[6], accel_g[3], gyro_dps[3], gyro_bias_dps[3], imu_at_default_ranges, imu_noise;
  double motor_scale[4], clockwise_dps_per_unit[4], hand_speed[4], unplugged[4];
  double transfers, writes, stepped_at_ms, powered_at_ms, unpowered_at_ms, heading_deg, speed[4], filtered[4];
  uint8_t reg[160];
} *board;

static int was_used;

static double now_ms(void) {
  struct timespec now;
  if (board->is_clock_held) return board->clock_ms;
  clock_gettime(CLOCK_REALTIME, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static int channel_of(int port) { return port < 2 ? port : 5 - port; }
static int pair(int address, int channel) { return board->reg[address] >> 2 * channel & 3; }
static double limit(double value, double most) { return fmax(-most, fmin(most, value)); }

static uint32_t peek(int address, int bytes) {
  uint32_t value = 0;
  while (bytes--) value = value << 8 | board->reg[address++];
  return value;
}

static void poke(int address, int bytes, uint32_t value) {
  for (; bytes--; value >>= 8) board->reg[address + bytes] = value;
}

static void set_bridge(int channel, int bridge) {
  board->reg[BRIDGE] = (board->reg[BRIDGE] & ~(3 << 2 * channel)) | bridge << 2 * channel;
}

static int is_any_powered(void) {
  for (int channel = 0; channel < 4; channel++) {
    int bridge = pair(BRIDGE, channel), pushes = bridge == FORWARD || bridge == REVERSE;
    if (board->reg[STOP] >> channel & 1) continue;
    if (pair(MODE, channel) || (pushes && peek(DUTY + 2 * channel, 2))) return 1;
  }
  return 0;
}

// One pass of the firmware over one motor.
static void update_motor(int port) {
  int channel = channel_of(port), mode = pair(MODE, channel);
  int32_t counter = peek(COUNTER + 4 * channel, 4);
  double full_speed = 2400 * board->motor_scale[port];
  if (board->reg[STOP] >> channel & 1) {
    set_bridge(channel, COAST);
    poke(DUTY + 2 * channel, 2, 0);
  } else if (mode && !(board->reg[DONE] >> channel & 1)) {
    int goal = (int16_t)peek(GOAL + 2 * channel, 2);
    int32_t position = peek(POSITION + 4 * channel, 4);
    if (mode > 1 && (goal < 0 ? counter < position : counter > position)) {
      board->reg[DONE] |= 1 << channel;
      goal = 0;
    }
    set_bridge(channel, goal < 0 ? REVERSE : FORWARD);
    poke(DUTY + 2 * channel, 2, fmin(400, abs(goal) * 400 / fmax(full_speed, 1)));
  }
  int bridge = pair(BRIDGE, channel), duty = peek(DUTY + 2 * channel, 2);
  double wanted = (bridge == FORWARD ? 1 : bridge == REVERSE ? -1 : 0) * full_speed * duty / 400;
  if (mode == 1 && bridge != COAST) wanted = limit((int16_t)peek(GOAL + 2 * channel, 2), full_speed);
  int coasts = bridge == COAST || (!duty && mode != 1);
  board->speed[port] += (wanted - board->speed[port]) * (coasts ? 0.02 : 0.12);
  if (board->unplugged[port]) board->speed[port] = 0;
  // The counter sums a low-passed sample, in whole numbers. So it lags, and misses creeping.
  double sample = board->unplugged[port] ? 0 : round(board->speed[port] + board->hand_speed[port]);
  double filtered = trunc(0.25 * sample + 0.75 * board->filtered[port]);
  board->filtered[port] = fabs(filtered) < 10 ? 0 : filtered;
  poke(COUNTER + 4 * channel, 4, (uint32_t)counter + (uint32_t)(int32_t)board->filtered[port]);
}

static void update_sensors(void) {
  double clockwise_dps = 0;
  int is_default = board->imu_at_default_ranges;
  for (int port = 0; port < 4; port++) clockwise_dps += board->clockwise_dps_per_unit[port] * board->speed[port];
  board->heading_deg -= clockwise_dps / board->update_hz;
  for (int axis = 0; axis < 3; axis++) {
    // The robot turns about the vertical, wherever that is on the chip.
    double dps = board->gyro_dps[axis] + board->gyro_bias_dps[axis] - clockwise_dps * board->accel_g[axis];
    dps += board->imu_noise * (drand48() - 0.5) / 3;
    poke(GYRO + 2 * axis, 2, lround(limit(dps * (is_default ? 131.2 : 16.4), 32767)));
    double g = board->accel_g[axis] + board->imu_noise * (drand48() - 0.5) / 100;
    poke(ACCEL + 2 * axis, 2, lround(limit(g * (is_default ? 16384 : 8192), 32767)));
  }
  for (int port = 0; port < 6; port++) poke(ANALOG + 2 * port, 2, board->analog[port]);
  poke(DIGITAL, 2, (int)board->digital_bits | (board->button ? 0 : 1 << 13));
  poke(BATTERY, 2, lround(board->battery_v / 0.009175));
}

static void catch_up(void) {
  double now = now_ms(), period_ms = 1000 / board->update_hz;
  if (now - board->stepped_at_ms > 60000) board->stepped_at_ms = now - period_ms;
  for (; board->stepped_at_ms + period_ms <= now; board->stepped_at_ms += period_ms) {
    for (int port = 0; port < 4; port++) update_motor(port);
    update_sensors();
  }
}

static void motor_off(int port);

static void clean_up(void) {
  for (int port = 0; port < 4; port++) motor_off(port);
  printf("Cleaning up 1\n~Wombat()\n");
  fflush(stdout);
}

static void *clean_up_and_abort(void *unused) {
  clean_up();
  abort();
  return unused;
}

static void on_signal(int number) {
  pthread_t thread;
  (void)number;
  pthread_create(&thread, NULL, clean_up_and_abort, NULL);
}

static void first_use(void) {
  if (was_used++) return;
  struct sigaction action = {.sa_handler = on_signal};
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
  atexit(clean_up);
}

__attribute__((constructor)) static void load(void) {
  Dl_info self;
  char path[4200];
  dladdr((void *)load, &self);
  snprintf(path, sizeof path, "%s.state", self.dli_fname);
  int file = open(path, O_RDWR | O_CLOEXEC);
  board = mmap(NULL, sizeof *board, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  if (board == MAP_FAILED) perror(path), abort();
  close(file);
  if (board->dead_link) printf("[core/wombat] [!]: Not found: /dev/spidev0.0\n"), fflush(stdout);
}

// Whether the board took part.
static int transfer(void) {
  if (!was_used) first_use();
  board->transfers++;
  if (board->transfer_us) usleep(board->transfer_us);
  catch_up();
  if (board->dead_link) printf("[core/wombat] [E]: SPI_IOC_MESSAGE: Bad file descriptor\n"), fflush(stdout);
  return !board->dead_link;
}

static uint32_t get(int address, int bytes) {
  if (!transfer() || address + bytes > READABLE) return 0;
  int is_torn = address == COUNTER && board->torn_reads > 0;
  board->torn_reads -= is_torn;
  return peek(address, bytes) ^ (is_torn ? 0xff0000 : 0);
}

static void put(int address, int bytes, uint32_t value) {
  if (!transfer() || address < DIGITAL || address + bytes > (int)sizeof board->reg) return;
  board->writes++;
  if (board->lost_writes > 0) return (void)board->lost_writes--;
  int was_powered = is_any_powered();
  poke(address, bytes, value);
  for (int channel = 0; address == MODE && channel < 4; channel++) {
    if (pair(MODE, channel)) board->reg[DONE] &= ~(1 << channel);
  }
  if (is_any_powered() != was_powered) *(was_powered ? &board->unpowered_at_ms : &board->powered_at_ms) = now_ms();
}

// Motors. The helpers repeat themselves as the library's do, which gives each call its number of transfers.

static int is_bad(int port) { return port < 0 || port > 3; }

static void put_pair(int address, int port, int value) {
  int shift = 2 * channel_of(port);
  put(address, 1, (get(address, 1) & ~(3 << shift)) | value << shift);
}

static void put_direction(int port, int bridge) { put_pair(MODE, port, 0), put_pair(BRIDGE, port, bridge); }

static void put_duty(int port, uint8_t percent) {
  put_pair(MODE, port, 0);
  put(DUTY + 2 * channel_of(port), 2, fmin(400, 4 * percent));
}

static void put_goal(int port, int speed) { put(GOAL + 2 * channel_of(port), 2, (int)limit(speed, 1500)); }
static void motor_off(int port) { put_pair(MODE, port, 0), put_direction(port, COAST); }

void off(int port) { if (!is_bad(port)) motor_off(port); }
void ao(void) { for (int port = 0; port < 4; port++) motor_off(port); }

void motor_power(int port, int percent) {
  if (is_bad(port)) return;
  put_pair(MODE, port, 0);
  put_duty(port, abs(percent));
  put_direction(port, percent > 0 ? FORWARD : percent < 0 ? REVERSE : COAST);
}

int freeze(int port) {
  if (!is_bad(port)) put_duty(port, 100), put_direction(port, BRAKE);
  return 0;
}

int move_at_velocity(int port, int speed) {
  if (!is_bad(port)) put_pair(MODE, port, 1), put_goal(port, speed);
  return 0;
}

void motor(int port, int percent) { move_at_velocity(port, 15 * percent); }

int get_motor_position_counter(int port) {
  return is_bad(port) ? 0 : (int32_t)get(COUNTER + 4 * channel_of(port), 4) / 250;
}

void clear_motor_position_counter(int port) { if (!is_bad(port)) put(COUNTER + 4 * channel_of(port), 4, 0); }

int move_to_position(int port, int speed, int goal) {
  if (is_bad(port)) return 0;
  short signed_speed = abs(speed) * (get_motor_position_counter(port) > goal ? -1 : 1);
  put_pair(MODE, port, 3);
  put(POSITION + 4 * channel_of(port), 4, goal * 250);
  put_goal(port, signed_speed);
  return 0;
}

int get_motor_done(int port) { return is_bad(port) ? -1 : (usleep(2000), (int)get(DONE, 1) >> channel_of(port) & 1); }

void set_pid_gains(int port, short p, short i, short d, short pd, short id, short dd) {
  (void)(p + i + d + pd + id + dd);
  for (int gain = 0; gain < 6 && !is_bad(port); gain++) transfer();
}

// Servos. A negative port is let through, and lands in the motors' registers.

static void put_enabled(int port, int on) {
  if (port > 3) return;
  int bit = 1 << (port + 4), stop = get(STOP, 1);
  put(STOP, 1, on ? stop & ~bit : stop | bit);
}

void enable_servo(int port) { put_enabled(port, 1); }
void disable_servo(int port) { put_enabled(port, 0); }
void disable_servos(void) { for (int port = 0; port < 4; port++) put_enabled(port, 0); }
int get_servo_enabled(int port) { return port <= 3 && !(get(STOP, 1) >> (port + 4) & 1); }

void set_servo_position(int port, int position) {
  if (port <= 3) put(PULSE + 2 * port, 2, 600 + lround(1800 * fmin(2047, (uint16_t)position) / 2047));
}

// Inputs. Their ports are not checked.

int analog(int port) { return get((uint8_t)(ANALOG + 2 * port), 2); }
int digital(int port) { return get(DIGITAL, 2) >> port & 1; }
int push_button(void) { return !digital(13); }
short gyro_x(void) { return (int16_t)get(GYRO, 2) / 16; }
short gyro_y(void) { return (int16_t)get(GYRO + 2, 2) / 16; }
short gyro_z(void) { return (int16_t)get(GYRO + 4, 2) / 16; }
short accel_x(void) { return (int16_t)get(ACCEL, 2) / 16; }
short accel_y(void) { return (int16_t)get(ACCEL + 2, 2) / 16; }
short accel_z(void) { return (int16_t)get(ACCEL + 4, 2) / 16; }
const char *kipr_version(void) { return "1.2.1"; }

float power_level(void) {
  static const double volts[] = {5.65, 6.413, 6.652, 6.707, 6.76}, level[] = {0, 0.065, 0.42, 0.76, 1};
  double now = get(BATTERY, 2) * 0.009175;
  for (int i = 1; i < 5; i++) {
    if (now < volts[i]) return fmax(0, level[i] - (volts[i] - now) * (level[i] - level[i - 1]) / (volts[i] - volts[i - 1]));
  }
  return 1;
}

#ifdef REGISTERS
static void check(void *self) { if (self != &board) abort(); }
void *_ZN4kipr4core8Platform8instanceEv(void) { return first_use(), &board; }
uint8_t _ZN4kipr4core8Platform14readRegister8bEh(void *self, uint8_t at) { return check(self), get(at, 1); }
uint16_t _ZN4kipr4core8Platform15readRegister16bEh(void *self, uint8_t at) { return check(self), get(at, 2); }
uint32_t _ZN4kipr4core8Platform15readRegister32bEh(void *self, uint8_t at) { return check(self), get(at, 4); }
void _ZN4kipr4core8Platform15writeRegister8bEhh(void *self, uint8_t at, uint8_t value) { check(self), put(at, 1, value); }
void _ZN4kipr4core8Platform16writeRegister16bEht(void *self, uint8_t at, uint16_t value) { check(self), put(at, 2, value); }
#endif
