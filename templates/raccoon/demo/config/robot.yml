shutdown_in: 118 # seconds until the main missions are stopped; the shutdown mission must end before 120

drive:
  kinematics:
    type: differential
    wheel_radius: 0.035 # metres
    wheelbase: 0.16 # metres; differential: from left wheel to right, mecanum: from front axle to rear
    left_motor: left_motor
    right_motor: right_motor

motion_pid:
  distance:
    kp: 6.0
    ki: 0.0
    kd: 0.0
  heading:
    kp: 7.0
    ki: 0.0
    kd: 0.0
  distance_tolerance_m: 0.004
  angle_tolerance_rad: 0.015
  linear: # m/s and m/s²
    max_velocity: 0.22
    acceleration: 0.6
    deceleration: 0.8
  angular: # rad/s and rad/s²
    max_velocity: 2.4
    acceleration: 8.0
    deceleration: 8.0

# Places on the robot count from its rear left corner: x to the right, y forward.
physical:
  width_cm: 18
  length_cm: 22
  rotation_center:
    x_cm: 9
    y_cm: 9
  sensors:
    - name: front_left_ir_sensor
      x_cm: 4
      y_cm: 21
      clearance_cm: 0.5
    - name: front_right_ir_sensor
      x_cm: 14
      y_cm: 21
      clearance_cm: 0.5
  # Places on the table count from its bottom left corner. Heading 0 is to the right, and 90 is up.
  table_map: config/practice-table.ftmap
  start_pose:
    x_cm: 25
    y_cm: 25
    theta_deg: 0
