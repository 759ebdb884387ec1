name: SorterBot
uuid: 0b6c7e0e-3f0a-4d7c-9d55-1c1f6a0f2b11
format_version: 2
missions: !include missions.yml

definitions:
  button: { type: DigitalSensor, port: 10 }
  imu: { type: IMU }
  wait_for_light_sensor: { type: AnalogSensor, port: 2 }
  left_ir: { type: IRSensor, port: 0 }
  right_ir: { type: IRSensor, port: 1 }
  rear_ir: { type: IRSensor, port: 4 }
  front: { type: SensorGroup, left: left_ir, right: right_ir }
  et_sensor: { type: ETSensor, port: 3 }
  front_left_motor: { type: Motor, port: 0, calibration: &wheel { ticks_to_rad: 1.8e-05 } }
  front_right_motor: { type: Motor, port: 1, inverted: true, calibration: *wheel }
  back_left_motor: { type: Motor, port: 2, calibration: *wheel }
  back_right_motor: { type: Motor, port: 3, inverted: true, calibration: *wheel }
  lift_servo: { type: Servo, port: 0, positions: { all_up: 150, _45deg: 90, down: 30 } }
  claw_servo: { type: Servo, port: 1, positions: { wide_open: 120, closed: 55 } }

robot:
  shutdown_in: 118
  drive:
    kinematics:
      type: mecanum
      wheel_radius: 0.035
      wheelbase: 0.12
      track_width: 0.16
      front_left_motor: front_left_motor
      front_right_motor: front_right_motor
      back_left_motor: back_left_motor
      back_right_motor: back_right_motor
  motion_pid:
    distance: { kp: 6.0, ki: 0.0, kd: 0.0 }
    heading: { kp: 7.0, ki: 0.0, kd: 0.0 }
    distance_tolerance_m: 0.004
    angle_tolerance_rad: 0.015
    linear: { max_velocity: 0.22, acceleration: 0.6, deceleration: 0.8 }
    lateral: { max_velocity: 0.2, acceleration: 0.5, deceleration: 0.7 }
    angular: { max_velocity: 1.5, acceleration: 6.0, deceleration: 6.0 }
  physical:
    width_cm: 18
    length_cm: 20
    rotation_center: { x_cm: 9, y_cm: 10 }
    sensors:
      - { name: left_ir, x_cm: 4, y_cm: 19, clearance_cm: 0.5 }
      - { name: right_ir, x_cm: 14, y_cm: 19, clearance_cm: 0.5 }
      - { name: rear_ir, x_cm: 4, y_cm: 2, clearance_cm: 0.5 }
      - { name: et_sensor, x_cm: 9, y_cm: 20, clearance_cm: 3 }
    start_pose: { x_cm: 35, y_cm: 20, theta_deg: 90 }

simulation:
  scene: botball-2026
  answers:
    Lane offset: 12
