# A long mecanum robot that turns about a point ahead of its middle, with a stiff heading gain and a soft sideways stop.
shutdown_in: 120
drive:
  kinematics:
    type: mecanum
    wheel_radius: 0.038
    wheelbase: 0.13
    track_width: 0.19
    front_left_motor: front_left_motor
    front_right_motor: front_right_motor
    back_left_motor: back_left_motor
    back_right_motor: back_right_motor
motion_pid:
  distance: { kp: 4.1, ki: 0.0, kd: 0.2 }
  heading: { kp: 11.0, ki: 0.0, kd: 0.0 }
  distance_tolerance_m: 0.005
  angle_tolerance_rad: 0.017
  linear: { max_velocity: 0.218, acceleration: 0.88, deceleration: 1.52 }
  lateral: { max_velocity: 0.212, acceleration: 0.61, deceleration: 0.47 }
  angular: { max_velocity: 2.25, acceleration: 8.5, deceleration: 18 }
physical:
  width_cm: 23
  length_cm: 28
  rotation_center: { x_cm: 11.5, y_cm: 17 }
  sensors:
    - { name: front_left_ir, x_cm: 5, y_cm: 27.5, clearance_cm: 0 }
    - { name: front_right_ir, x_cm: 16, y_cm: 27.5, clearance_cm: 0 }
  start_pose: { x_cm: 30, y_cm: 25, theta_deg: 0 }
