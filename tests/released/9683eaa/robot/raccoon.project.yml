name: Bot
uuid: 7fb8c454-98be-4688-a021-0e71706461d1
format_version: 2

robot: !include config/robot.yml
definitions: !include config/hardware.yml
missions: !include config/missions.yml
connection: !include config/connection.yml
