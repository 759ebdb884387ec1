left_motor:
  type: Motor
  port: 0
  inverted: false
  calibration:
    ticks_to_rad: 1.9214e-05
    vel_lpf_alpha: 1.0
right_motor:
  type: Motor
  port: 1
  inverted: true
  calibration:
    ticks_to_rad: 1.6872e-05
    vel_lpf_alpha: 1.0
