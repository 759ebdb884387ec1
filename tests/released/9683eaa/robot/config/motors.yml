# Motor ports run from 0 to 3. Invert a motor whose wheel turns backwards.
# ticks_to_rad is the wheel's angle for one tick. These are typical values: calibrate on your own robot.
left_motor:
  type: Motor
  port: 0
  inverted: false
  calibration:
    ticks_to_rad: 1.8e-05
    vel_lpf_alpha: 0.8
right_motor:
  type: Motor
  port: 1
  inverted: true
  calibration:
    ticks_to_rad: 1.8e-05
    vel_lpf_alpha: 0.8
