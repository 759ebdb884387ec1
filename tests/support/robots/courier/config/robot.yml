# Two wheels near the back of a narrow body, with limits as a tuning run leaves them: a slow start, an absurd stop.
shutdown_in: 120
drive:
  kinematics:
    type: differential
    wheel_radius: 0.034
    wheelbase: 0.155
    left_motor: left_motor
    right_motor: right_motor
motion_pid:
  distance: { kp: 7.2, ki: 0.0, kd: 0.0 }
  heading: { kp: 8.4, ki: 0.0, kd: 0.1 }
  distance_tolerance_m: 0.005
  angle_tolerance_rad: 0.017
  linear: { max_velocity: 0.231, acceleration: 0.31, deceleration: 1.87 }
  angular: { max_velocity: 2.81, acceleration: 13.2, deceleration: 5120.5 }
physical:
  width_cm: 15
  length_cm: 20
  rotation_center: { x_cm: 7.5, y_cm: 6.5 }
  sensors:
    - { name: front_left_ir, x_cm: 1.5, y_cm: 18, clearance_cm: 1 }
    - { name: front_right_ir, x_cm: 14.5, y_cm: 18, clearance_cm: 1 }
  start_pose: { x_cm: 30, y_cm: 25, theta_deg: 0 }
