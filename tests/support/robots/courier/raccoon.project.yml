name: Courier
uuid: 1b7c9d2e-40a6-4f38-8d51-7e2a6c03b9f4
format_version: 2

robot: !include config/robot.yml
definitions: !include config/hardware.yml
missions: !include config/missions.yml
connection: !include config/connection.yml
