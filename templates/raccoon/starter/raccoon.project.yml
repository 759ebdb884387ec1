name: DemoBot
uuid: 6f1d0c52-8a47-4e0b-9b3e-5c2d7a90e414
format_version: 2

robot: !include config/robot.yml
definitions: !include config/hardware.yml
missions: !include config/missions.yml
connection: !include config/connection.yml
