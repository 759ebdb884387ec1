name: Sweeper
uuid: c58e21a7-93db-4c60-a2f4-0d6b8e7f1a35
format_version: 2

robot: !include config/robot.yml
definitions: !include config/hardware.yml
missions: !include config/missions.yml
connection: !include config/connection.yml
